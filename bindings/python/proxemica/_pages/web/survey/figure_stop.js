// One figure-stop: the subject moves their figure by pointer, buttons or keys.
"use strict";

// In centimetres, between the middles of the two bodies.
const NEAREST = 30, FARTHEST = 500;
const KEY_STEPS = { ArrowRight: -5, ArrowUp: -5, ArrowLeft: 5, ArrowDown: 5, PageUp: -50, PageDown: 50, Home: FARTHEST, End: -FARTHEST };

/** `onStop` gets the distance in metres. */
function figureStop(situation, wording, onStop) {
  const metresText = (metres) => wording.metres.replace("{number}", metres.toLocaleString(wording.language));
  const { picture, mover } = drawSituation(situation, wording.you, metresText);
  const slider = element("div", { id: "situation", tabIndex: 0, role: "slider", ariaLabel: wording.distance, ariaValueMin: NEAREST / 100, ariaValueMax: FARTHEST / 100 }, picture);
  // It waits for a move, so that a second tap on the last trial's button answers nothing.
  const stop = button(wording.stop, () => onStop(distance / 100), { id: "stop", className: "primary" });
  let distance, grip = null;
  const moveTo = (centimetres) => {
    distance = clamp(Math.round(centimetres), NEAREST, FARTHEST);
    mover.setAttribute("transform", `translate(${-distance / 100} 0)`);
    Object.assign(slider, { ariaValueNow: distance / 100, ariaValueText: metresText(distance / 100) });
    stop.disabled = false;
  };
  const pointed = ({ clientX, clientY }) => -100 * new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM().inverse()).x;
  slider.onpointerdown = (event) => {
    slider.setPointerCapture(event.pointerId);
    // A figure that is taken hold of does not jump under the finger.
    grip = Math.abs(distance - pointed(event)) < 35 ? distance - pointed(event) : 0;
    moveTo(pointed(event) + grip);
  };
  slider.onpointermove = (event) => grip !== null && moveTo(pointed(event) + grip);
  slider.onpointerup = slider.onpointercancel = () => (grip = null);
  slider.onkeydown = (event) => {
    if (event.key in KEY_STEPS) moveTo(distance + KEY_STEPS[event.key] / (event.shiftKey ? 5 : 1));
    else if (event.key === "Enter") stop.click();
    else return;
    event.preventDefault();
  };
  moveTo(FARTHEST);
  stop.disabled = true;
  const steps = element("span", { className: "segments", dir: "ltr" }, button(`◀ ${wording.farther}`, () => moveTo(distance + 5)), button(`${wording.closer} ▶`, () => moveTo(distance - 5)));
  return [slider, element("div", { className: "controls" }, steps, element("span", { className: "last" }, stop))];
}
