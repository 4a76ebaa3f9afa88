// For a page with StokesLab iframes: gives each the height that it reports.

addEventListener("message", ({ data, source }) => {
  if (data?.type !== "stokeslab:height" || !Number.isFinite(data.height)) return;
  for (const frame of document.querySelectorAll("iframe")) {
    if (frame.contentWindow === source) frame.style.height = `${data.height}px`;
  }
});

for (const frame of document.querySelectorAll('iframe[src*="embed.html"]')) {
  frame.contentWindow?.postMessage({ type: "stokeslab:measure" }, "*");
}
