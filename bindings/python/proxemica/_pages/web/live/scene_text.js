// The scene's text, which the page holds: its history, and how it keeps in step with the file.
"use strict";

const WATCH_MILLISECONDS = 600, MOST_UNDONE = 200;

/** `onChange` hears of a new text, and `onStatus` of anything that the header shows. */
class SceneText {
  constructor(onError) {
    const example = new URLSearchParams(location.search).get("example");
    Object.assign(this, { example, onError, queue: new Queue(onError), past: [], future: [], hasConflict: false, onChange() {}, onStatus() {} });
  }

  ask(verb, body = {}) { return post(`/scene/${verb}`, { example: this.example, ...body }); }

  get isDirty() { return this.text !== this.file.text; }

  /** An undo must not bring back a text from before somebody else's change, so the history ends here. */
  async take(file, text = file.text) {
    Object.assign(this, { file, text, past: [], future: [], hasConflict: false });
    this.onStatus();
    await this.onChange();
  }

  /** Makes a text the current one, as a step that can be undone. */
  keep(text) {
    if (text === this.text) return;
    this.past = [...this.past.slice(-MOST_UNDONE), this.text];
    Object.assign(this, { text, future: [] });
    this.onStatus();
  }

  travel(from, to) {
    return this.queue.add(async () => {
      if (!this[from].length) return;
      this[to].push(this.text);
      this.text = this[from].pop();
      this.onStatus();
      await this.onChange();
    });
  }

  undo() { return this.travel("past", "future"); }
  redo() { return this.travel("future", "past"); }
  reload() { return this.queue.add(async () => this.take(await this.ask("load"))); }

  merge() {
    return this.queue.add(async () => {
      const { merged, ...file } = await this.ask("merge", { base: this.file.text, text: this.text });
      await this.take(file, merged);
    });
  }

  save() {
    return this.queue.add(async () => {
      const { text } = this, { isSaved, ...stamps } = await this.ask("save", { text, version: this.file.version });
      if (isSaved) Object.assign(this.file, stamps, { text });
      this.hasConflict = !isSaved;
      this.onStatus();
    });
  }

  download() {
    const href = URL.createObjectURL(new Blob([this.text], { type: "application/toml" }));
    element("a", { href, download: this.file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  async lookAtFile() {
    const { version, others } = await this.ask("watch");
    if (version === this.file.version && others === this.file.others && !this.hasConflict) return;
    await this.queue.add(async () => {
      const file = await this.ask("load"), isOther = file.version !== this.file.version;
      // Some editors remove a file for a moment as they save it. If it stays away, Save writes it anew.
      if (isOther && !file.version) return void (Object.assign(this.file, { version: "" }), this.onStatus());
      if (isOther && file.text !== this.file.text && (!this.isDirty || file.text === this.text)) return this.take(file);
      this.hasConflict = isOther && file.text !== this.file.text;
      const namesOthers = file.others !== this.file.others;
      if (!this.hasConflict) this.file = file;
      this.onStatus();
      if (namesOthers && !this.hasConflict) await this.onChange();
    });
  }

  async watch() {
    for (let hasFailed = false; ; await new Promise((wake) => setTimeout(wake, WATCH_MILLISECONDS))) {
      try {
        if (!document.hidden) await this.lookAtFile();
        if (hasFailed) this.onError(null);
        hasFailed = false;
      } catch (error) {
        this.onError(error);
        hasFailed = true;
      }
    }
  }
}
