// The editor: its tool, its selection, and the way of each change to the server and back.
"use strict";

class Editor {
  constructor(scene, run) {
    Object.assign(this, { scene, run, draft: null, problem: null, selected: null, picking: null, measured: null, tool: SELECT, backdrop: new Backdrop(scene) });
    this.board = new Board(this);
    this.faulty = (mark) => Boolean(this.problem) && this.isBlamed(mark);
    const toolButton = (tool) => (tool.button = element("button", { type: "button", title: tool.about, onclick: () => this.pickTool(tool) }, tool.kind && swatch(MARK_LOOKS[tool.kind][0], tool.shape), tool.name));
    byId("tools").append(toolButton(SELECT), ...Object.entries(TOOLS).flatMap(([title, tools]) => [heading(title), ...tools.map(toolButton)]));
    byId("board").onkeydown = (event) => this.press(event);
    byId("level").onchange = () => { this.select(null); this.board.cancel(); };
    // What is half typed outlives a redrawing of the inspector.
    byId("inspector").addEventListener("input", ({ target }) => (target.isTyped = target.matches("[type=text], [type=number]")));
    byId("inspector").addEventListener("change", ({ target }) => (target.isTyped = false), true);
    this.pickTool(SELECT);
  }

  get floor() { return Math.max(byId("level").selectedIndex, 0); }

  /** The numbers of the sources whose place is selected. */
  get selectedSources() {
    const { selected, draft } = this;
    if (selected?.path[0] === "sources") return [selected.path[1]];
    return selected && draft.markOf(selected.name)?.kind === selected.kind ? draft.sources.flatMap(({ place }, number) => (place === selected.name ? [number] : [])) : [];
  }

  /** An error starts with the key that it is about, and counts sources from 1. */
  isBlamed(mark) {
    const source = this.draft.sources[this.problem.match(/^sources\.(\d+)/)?.[1] - 1];
    return this.problem.startsWith(`${entryOf(mark).join(".")}:`) || (source !== undefined && mark === this.draft.markOf(source.place));
  }

  /** Reads the scene's text again, after `changes`. What is selected is found by its path. */
  async refresh(changes = [], path = this.selected?.path) {
    const { scene } = this, isFirst = !this.draft, hadGround = this.draft?.hasGround, floors = this.draft?.floors.length;
    const { text, ...read } = await scene.ask("edit", { text: scene.text, changes }).catch((error) => {
      if (!changes.length) byId("progress").replaceChildren(heading("The file cannot be read"), element("p", {}, "Mend it under Text."));
      throw error;
    });
    scene.keep(text);
    this.draft = new Draft(read);
    fillSelect(byId("level"), read.scenery.floors.map(({ name }) => [name ?? "", name ?? ""]));
    if (changes.length && this.draft.floors.length === floors + 1 && hadGround) byId("level").selectedIndex = floors;
    byId("level-choice").hidden = this.draft.floors.length < 2;
    this.select(this.draft.marks.find((mark) => path?.every((key, i) => key === mark.path[i])) ?? null);
    this.check();
    const isNewPlan = isFirst || (!hadGround && this.draft.hasGround && originalOf(this.draft)?.key === "geometry");
    if (isNewPlan) this.pickTool(this.draft.hasGround ? SELECT : TOOLS.Building[0]);
    if (isNewPlan) this.board.fit();
    if ((this.draft.hasGround || originalOf(this.draft)?.key !== "geometry") && (await this.backdrop.update(this.draft))) this.board.fit();
  }

  /** Only building the scene shows whether it runs. That may be slow, so the drawing does not wait for it. */
  check() {
    const { draft } = this;
    this.problem = null;
    showProgress(this);
    whilePending(async () => {
      const { problem } = await this.scene.ask("check", { text: this.scene.text });
      if (draft !== this.draft) return;
      this.problem = problem;
      showProgress(this);
      this.board.draw();
    }).catch(this.scene.onError);
  }

  /** `make` gets the draft as it is once the earlier changes are through, and returns changes. */
  change(make, path) {
    return this.scene.queue.add(async () => {
      try {
        const made = make(this.draft);
        this.scene.onError(null);
        await this.refresh(made.changes ?? made, made.changes ? made.select ?? null : path);
      } finally {
        if (this.measured === null) this.select(this.selected);
      }
    });
  }

  create(corners) {
    const { tool, floor } = this;
    if (tool === RULER) return this.select(null, corners);
    this.change((draft) => {
      const onFloor = draft.floors.length > 1 ? { floor: draft.floors[floor].name } : {};
      return tool.make({ draft, floor, onFloor, corners, selected: this.selected, wkt: wktOf(tool.shape, [[corners]]) });
    });
  }

  reshape(mark, parts) { this.change((draft) => draft.reshaped(mark, parts), mark.path); }

  removeSelected() {
    const mark = this.selected;
    if (!mark || mark.kind === "ground") return;
    this.change((draft) => {
      if (draft.isImported(entryOf(mark))) throw new Error("It comes from the imported plan. First copy that into the scene.");
      return mark === this.selected ? { changes: draft.removing(mark) } : [];
    });
  }

  click(mark) {
    if (this.picking && mark && this.draft.goals.includes(mark.name)) new RouteForm(this, this.picking.number).add(mark.name);
    else this.select(mark);
  }

  select(mark, measured = null) {
    if (String(mark?.path) !== String(this.selected?.path)) this.picking = null;
    Object.assign(this, { selected: mark, measured });
    if (!this.draft) return;
    showInspector(this);
    this.board.draw();
  }

  /** While a route is being picked, a click on a place adds it as a stop. */
  pickFor(form) {
    this.pickTool(SELECT);
    this.picking = form;
    if (form) byId("advice").textContent = "Click the places and desks in the order in which they are visited. Escape stops.";
    this.select(this.selected);
  }

  pickTool(tool) {
    if (this.tool.button) this.tool.button.ariaPressed = false;
    if (tool.button) tool.button.ariaPressed = true;
    Object.assign(this, { tool, picking: null, measured: null });
    byId("advice").textContent = adviceFor(tool);
    byId("board").style.cursor = tool.shape ? "" : "default";
    this.board.cancel();
    if (this.draft) byId("board").focus();
  }

  press(event) {
    const { board, selected } = this, way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (event.key === "Escape" && board.sketch.length) board.cancel();
    else if (event.key === "Escape") {
      const keeps = this.tool !== SELECT || this.picking;
      this.pickTool(SELECT);
      this.select(keeps ? selected : null);
    } else if (event.key === "Enter" && board.sketch.length) board.finish();
    else if (event.key === "Enter") this.select(board.marks[(board.marks.indexOf(selected) + 1) % board.marks.length] ?? null);
    else if (["Delete", "Backspace"].includes(event.key)) board.sketch.length ? (board.sketch.pop(), board.draw()) : this.removeSelected();
    else if (way && selected) this.change((draft) => (this.selected ? draft.reshaped(this.selected, shifted(this.selected, way.map((part) => part * (Number(byId("grid").value) || 0.05)))) : []));
    else return;
    event.preventDefault();
  }
}
