// What a bare `proxemica view` offers.
"use strict";

function addCard(holder, href, { title, about }, ...picture) {
  holder.append(element("a", { className: "card", href }, ...picture, element("h3", {}, title[0].toUpperCase() + title.slice(1)), element("p", { className: "note" }, about)));
}

async function showGallery() {
  const { scenes, models } = await post("gallery");
  const views = scenes.map((scene) => {
    const view = new FlatView(element("canvas"));
    addCard(byId("scenes"), `scene?example=${encodeURIComponent(scene.example)}`, scene, view.canvas);
    return view;
  });
  for (const [name, model] of Object.entries(models)) addCard(byId("models"), `model?name=${name}`, model);
  drawToFit(() => views.forEach((view, i) => {
    view.fit(scenes[i].bounds, 10);
    view.begin();
    view.drawGround(scenes[i].plan, () => {});
  }));
  document.body.dataset.ready = "true";
}

showGallery().catch((error) => Object.assign(byId("error"), { hidden: false, textContent: error.message }));
