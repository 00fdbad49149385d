// "Try it" is a link to the app. With scripts, it shows the app in the figure's own place instead.

/** @param {HTMLAnchorElement} link @returns {HTMLIFrameElement} */
function stageFor(link) {
  const address = new URL(link.href);
  address.search = "embed";
  const heading = link.closest("section, article")?.querySelector("h1, h2")?.textContent;
  return Object.assign(document.createElement("iframe"), { src: address.href, title: `Try it: ${heading}` });
}

/** @param {HTMLElement} figure @param {HTMLAnchorElement} link */
function goLive(figure, link) {
  const stage = stageFor(link);
  const back = Object.assign(document.createElement("button"), { type: "button", className: "button", textContent: "Back to the picture" });
  const alone = Object.assign(document.createElement("a"), { href: link.href, textContent: "Open it on a page of its own" });
  const bar = Object.assign(document.createElement("p"), { className: "live-bar" });
  bar.append(back, alone);
  back.addEventListener("click", () => {
    bar.remove();
    stage.remove();
    figure.classList.remove("live");
    link.focus();
  });
  // The stage's keys work only while it has the focus.
  stage.addEventListener("load", () => stage.focus({ preventScroll: true }), { once: true });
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
  const closed = document.querySelectorAll("details.folded:not([open])");
  closed.forEach((details) => details.toggleAttribute("open", true));
  addEventListener("afterprint", () => closed.forEach((details) => details.removeAttribute("open")), { once: true });
});
