// Written into each page, for when the page's own scripts cannot load.

(() => {
  function say(textContent) {
    const notice = Object.assign(document.createElement("p"), { textContent, role: "alert" });
    notice.style.cssText = "margin: 16px; padding: 12px 16px; border: 2px solid #c8490a; font: 16px/1.5 system-ui";
    document.querySelector("stokes-calculator")?.remove();
    document.querySelector("main").prepend(notice);
  }

  function recover({ target }) {
    if (target.type !== "module" || !target.src.includes("/assets/")) return;
    removeEventListener("error", recover, true);
    if (history.state?.reloaded) return say("StokesLab could not be downloaded. Check the connection, and reload.");
    // A cached page names the scripts of its own build, which a deployment may have removed.
    history.replaceState({ ...history.state, reloaded: true }, "");
    location.reload();
  }

  if (location.protocol !== "file:") return addEventListener("error", recover, true);
  addEventListener("DOMContentLoaded", () =>
    say(
      "This page was opened from disk, where browsers do not let its figures run. Upload the whole folder to any web " +
        "host; or run “python3 -m http.server” in the folder, and open http://localhost:8000. For figures that do run " +
        "from disk, choose Embed there, then “Download for my notes”.",
    ),
  );
})();
