// "Try it" is a link to the app. With scripts, it shows the app in the figure's own place instead.

/** @param {string} href @param {string} title @returns {HTMLIFrameElement} */
function stageAt(href, title) {
  const address = new URL(href);
  address.search = "embed";
  const stage = Object.assign(document.createElement("iframe"), { src: address.href, title });
  // Its keys work only while it has the focus.
  stage.addEventListener("load", () => stage.focus({ preventScroll: true }), { once: true });
  return stage;
}

/** The same step or lesson, before anything was pressed. @param {string} href @returns {string} */
const fromTheStart = (href) => href.replace(/&(did|run|at)=[^&]*/g, "");

/** @param {string} label @param {() => void} action @returns {HTMLButtonElement} */
function button(label, action) {
  return Object.assign(document.createElement("button"), { type: "button", className: "button", textContent: label, onclick: action });
}

/** @param {HTMLElement} figure @param {HTMLAnchorElement} link */
function goLive(figure, link) {
  const title = `Try it: ${figure.closest("section, article")?.querySelector("h1, h2")?.textContent}`;
  let stage = stageAt(link.href, title);
  const bar = Object.assign(document.createElement("p"), { className: "live-bar" });
  const restart = button("Run it from the start", () => {
    const fresh = stageAt(fromTheStart(link.href), title);
    stage.replaceWith(fresh);
    stage = fresh;
  });
  // A figure often shows the end of a run, where the stage has nothing left to press.
  restart.classList.add("solid");
  const back = button("Back to the picture", () => {
    bar.remove();
    stage.remove();
    figure.classList.remove("live");
    link.focus();
  });
  bar.append(restart, back);
  figure.classList.add("live");
  figure.prepend(bar, stage);
  figure.scrollIntoView({ block: "nearest" });
}

for (const figure of document.querySelectorAll("figure")) {
  const link = /** @type {HTMLAnchorElement | null} */ (figure.querySelector("a.try-it"));
  link?.addEventListener("click", (event) => {
    const wantsAnotherTab = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (wantsAnotherTab) return;
    event.preventDefault();
    goLive(figure, link);
  });
}

// print.css unfolds the answers, in a browser that knows ::details-content. This is for the others.
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(":is(.folded, .verdict details):not([open])");
  closed.forEach((details) => details.toggleAttribute("open", true));
  addEventListener("afterprint", () => closed.forEach((details) => details.removeAttribute("open")), { once: true });
});
