// The survey's steps: consent, questions, a practice, eight trials in random order, and saving.
"use strict";

const GENDERS = ["male", "female"], AGES = ["young", "young_adult", "adult", "elderly"];
const PLACES = ["indoor", "outdoor"], MASKS = [["on", "on"], ["on", "off"], ["off", "on"], ["off", "off"]];
const KEPT_AS = "proxemica survey";
let wording, columns, isOffline, progress;

const randomWords = (count) => [...crypto.getRandomValues(new Uint32Array(count))];
const paragraphs = (text) => text.trim().split(/\n\s*\n/).map((words) => element("p", {}, words));

function show(heading, ...parts) {
  const title = element("h2", { tabIndex: -1 }, heading);
  byId("step").replaceChildren(title, ...parts.flat().filter(Boolean));
  (byId("situation") ?? title).focus({ preventScroll: true });
  scrollTo(0, 0);
}

/** Progress outlives a reload of the tab, if the browser lets a page keep it. */
function goOn(changes) {
  progress = changes && { ...progress, ...changes };
  try {
    sessionStorage.setItem(KEPT_AS, JSON.stringify(progress));
  } catch {}
  showStep();
}

/** The last trial's name counts, so that two copies of a tab end as two subjects. */
const newName = () => `s${randomWords(2).map((word) => word.toString(16).padStart(8, "0")).join("")}`;

function begin() {
  const trials = PLACES.flatMap((environment) => MASKS.map(([own_mask, other_mask]) => ({ environment, own_mask, other_mask }))), ranks = randomWords(trials.length);
  goOn({ trials: trials.map((_, i) => i).sort((a, b) => ranks[a] - ranks[b]).map((i) => trials[i]), distances: [] });
}

function showConsent() {
  show(wording.title, paragraphs(wording.consent), element("div", { className: "controls" },
    button(wording.agree, begin, { id: "agree", className: "primary" }), button(wording.decline, () => show(wording.title, paragraphs(wording.declined), nextPerson()))));
}

const nextPerson = () => !isOffline && element("div", { className: "controls" }, button(wording.again, () => goOn(null), { id: "again" }));

function showQuestions() {
  const levels = (labels) => labels.map((label, level) => [level, label]), named = (values, labels) => values.map((value, i) => [value, labels[i]]);
  const questions = { gender: named(GENDERS, wording.genders), age: named(AGES, wording.ages), IS: levels(wording.IS_levels), ES: levels(wording.ES_levels), FC: levels([..."012345678"]) };
  const missing = element("p", { className: "warning", role: "alert", hidden: true }, wording.unanswered);
  const form = element("form", { noValidate: true }, ...Object.entries(questions).map(([name, choices]) => element("fieldset", { name }, element("legend", {}, wording[name]),
    element("div", { className: "choices" }, ...choices.map(([value, label]) => element("label", {}, element("input", { type: "radio", name, value, required: true }), label))),
    name === "FC" && element("p", { className: "note ends" }, ...wording.FC_ends.map((end) => element("span", {}, end))))),
  missing, element("div", { className: "controls" }, element("button", { id: "next", className: "primary" }, wording.next)));
  form.onsubmit = (event) => {
    event.preventDefault();
    missing.hidden = form.checkValidity();
    if (!missing.hidden) return form.querySelector("input:invalid").focus();
    goOn({ person: Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, /^\d$/.test(value) ? Number(value) : value])) });
  };
  show(wording.questions, form);
}

/** The stranger has the other gender, and the age group from the other end. */
function strangerTo({ gender, age }) {
  return { other_gender: GENDERS[1 - GENDERS.indexOf(gender)], other_age: AGES.at(-1 - AGES.indexOf(age)) };
}

function showTrial(heading, { environment, own_mask, other_mask }, note, onStop) {
  const { gender, age } = progress.person, { other_gender, other_age } = strangerTo(progress.person);
  const situation = { environment, own: { gender, age, isMasked: own_mask === "on" }, other: { gender: other_gender, age: other_age, isMasked: other_mask === "on" } };
  const masks = MASKS.findIndex(([own, other]) => own === own_mask && other === other_mask);
  show(heading, element("p", { id: "setting" }, `${wording.places[PLACES.indexOf(environment)]} ${wording.masks[masks]}`),
    element("p", {}, wording.task), figureStop(situation, wording, onStop), element("p", { className: "note" }, note));
}

function rowsOf({ person, trials, distances }) {
  return trials.map((trial, i) => ({ ...person, ...trial, distance: distances[i], trial: i + 1, ...strangerTo(person) }));
}

function download() {
  const { subject } = progress, lines = [columns, ...rowsOf(progress).map((row) => columns.map((column) => ({ subject, ...row })[column]))];
  const href = URL.createObjectURL(new Blob([lines.map((cells) => `${cells}\n`).join("")], { type: "text/csv" }));
  element("a", { href, download: `answers-${subject}.csv` }).click();
}

function showEnd() {
  // The next person may start only once these answers are kept somewhere.
  const keep = () => { download(); if (!isOffline && !byId("again")) byId("step").append(nextPerson()); };
  const saver = button(wording.download, keep, { id: "download", className: isOffline ? "primary" : "" });
  if (isOffline) return show(wording.thanks, paragraphs(wording.send), element("div", { className: "controls" }, saver));
  show(wording.saving);
  whilePending(() => post("answers", { subject: progress.subject, rows: rowsOf(progress) }).then(
    () => show(wording.thanks, element("p", { id: "saved" }, wording.saved), nextPerson()),
    (error) => show(wording.thanks, element("p", { className: "warning bad", role: "alert" }, wording.not_saved), element("p", { className: "note" }, error.message),
      element("div", { className: "controls" }, button(wording.retry, showEnd, { id: "retry", className: "primary" }), saver))));
}

function showStep() {
  if (!progress) return showConsent();
  const { person, hasPractised, trials, distances } = progress;
  if (!person) return showQuestions();
  if (!hasPractised) return showTrial(wording.practice, { environment: "outdoor", own_mask: "off", other_mask: "off" }, `${wording.how} ${wording.practice_note}`, () => goOn({ hasPractised: true }));
  if (distances.length === trials.length) return showEnd();
  const heading = wording.trial.replace("{number}", distances.length + 1).replace("{count}", trials.length);
  showTrial(heading, trials[distances.length], wording.how, (distance) => goOn({ distances: [...distances, distance], subject: newName() }));
}

async function startSurvey() {
  isOffline = Boolean(byId("data").textContent);
  ({ wording, columns } = isOffline ? JSON.parse(byId("data").textContent) : await post("survey"));
  Object.assign(document.documentElement, { lang: wording.language, dir: wording.direction });
  try {
    (0).toLocaleString(wording.language);
  } catch {
    wording.language = "en";
  }
  byId("title").textContent = document.title = wording.title;
  try {
    progress = JSON.parse(sessionStorage.getItem(KEPT_AS));
  } catch {}
  showStep();
  document.body.dataset.ready = "true";
}

startSurvey();
