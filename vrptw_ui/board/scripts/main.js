// Assembles the planning board. Its parts find each other through this one object.
import { Card } from "./card.js";
import { ignoreSecondClicks, make } from "./dom.js";
import { Dragging } from "./dragging.js";
import { Editor } from "./editor.js";
import { Layout } from "./layout.js";
import { Gestures } from "./gestures.js";
import { watchKeys } from "./keys.js";
import { Connection } from "./connection.js";
import { MapStage } from "./map_stage.js";
import { Messages } from "./messages.js";
import { Model } from "./model.js";
import { Overlay } from "./overlay.js";
import { PlaneStage } from "./plane_stage.js";
import { Playback } from "./playback.js";
import { RouteList } from "./route_list.js";
import { Search } from "./search.js";
import { Timeline } from "./timeline.js";
import { Toolbar } from "./toolbar.js";
import { Tray } from "./tray.js";
import { watchForChanges } from "./polling.js";

class Board {
  model = new Model();
  closing = new AbortController();
  stage = null;

  constructor(parent, changesUrl) {
    this.connection = new Connection(this);
    this.editor = new Editor(this);
    this.messages = new Messages(this);
    this.dragging = new Dragging(this);
    this.gestures = new Gestures(this);
    this.overlay = new Overlay(this);
    this.search = new Search(this);
    this.toolbar = new Toolbar(this);
    this.card = new Card(this);
    this.routeList = new RouteList(this);
    this.playback = new Playback(this);
    this.timeline = new Timeline(this, this.playback);
    this.view = make(
      "div",
      { class: "stage" },
      this.overlay.element,
      this.toolbar.onMap,
      this.messages.element,
    );
    this.root = make(
      "div",
      { class: "board", tabindex: -1 },
      make("div", { class: "finding" }, this.search.element, this.toolbar.element),
      make(
        "div",
        { class: "panel" },
        new Tray(this).element,
        this.routeList.element,
        this.card.element,
        make("p", { class: "hint quiet" }, "Drag a stop to another route, or lasso several."),
      ),
      this.view,
      this.timeline.element,
      this.dragging.element,
    );
    parent.append(this.root);
    this.layout = new Layout(this.root, this.closing.signal);
    this.model.on("plan routes", () => this.stage.draw());
    this.root.addEventListener("pointermove", () => this.connection.refreshWhenIdle());
    ignoreSecondClicks(this.root.querySelector(".panel"));
    watchKeys(this, document, this.closing.signal);
    watchForChanges(this, changesUrl);
  }

  applyReply({ update, timeline }) {
    if (update) {
      this.model.update(update);
      if (update.scene) this.#setStage(update.map);
      this.model.emit("plan");
    }
    if (timeline) this.timeline.update(timeline, Boolean(update?.scene));
    if (update?.scene) {
      this.messages.clear();
      this.playback.reset();
      this.timeline.follow();
    }
    this.root.dataset.stamp = this.model.stamp;
  }

  close() {
    this.closing.abort();
    this.dragging.cancel();
    this.connection.close();
    this.root.querySelectorAll(".js-plotly-plot").forEach((figure) =>
      globalThis.Plotly.purge(figure)
    );
  }

  #setStage(page) {
    const onMapReady = () => {
      this.gestures.watch(this.stage);
      this.stage.surface.addEventListener("pointermove", () => this.connection.refreshWhenIdle());
      watchKeys(this, this.stage.surface.ownerDocument, this.closing.signal);
    };
    this.stage?.element.remove();
    this.stage = page ? new MapStage(this, page, onMapReady) : new PlaneStage(this);
    this.view.prepend(this.stage.element);
    if (!page) this.gestures.watch(this.stage);
  }
}

// Streamlit calls this again for every new reply, so the board is built only the first time.
export default function ({ parentElement, data, setStateValue }) {
  const board = parentElement.planningBoard ??= new Board(parentElement, data.changesUrl);
  board.connection.receive(data, setStateValue);
  return () => {
    // Streamlit also calls this when a newer reply replaces an older one, while the board stays.
    if (!board.root.isConnected) board.close();
  };
}
