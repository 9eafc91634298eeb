// What the browser tests ask of an open report.
window.probes = {
  // The keys of all the rows that a list now holds, on all its pages.
  listed(id) {
    const list = document.getElementById(id);
    const [previous, next] = list.querySelectorAll("[data-step]");
    const keys = [];
    while (previous.ariaDisabled === "false") previous.click();
    for (;;) {
      for (const link of list.querySelectorAll("td:first-child > a")) {
        keys.push(Number(link.hash.split("/")[1]));
      }
      if (next.ariaDisabled === "true") return keys;
      next.click();
    }
  },

  // The page's text, and that of the details behind each link in its lists.
  async allText() {
    let text = document.body.innerText;
    const detail = document.getElementById("detail");
    for (const hash of new Set([...document.querySelectorAll("tbody a")].map((a) => a.hash))) {
      const shown = new Promise((done) => addEventListener("hashchange", done, { once: true }));
      location.hash = hash;
      await shown;
      if (detail.hidden) throw new Error(`${hash} does not open`);
      text += detail.innerText;
    }
    return text;
  },

  // By WCAG's formula, between any text and what is behind it.
  leastContrast() {
    const paint = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
    const light = (...layers) => {
      for (const layer of layers) {
        paint.fillStyle = layer;
        paint.fillRect(0, 0, 1, 1);
      }
      const [r, g, b] = [...paint.getImageData(0, 0, 1, 1).data]
        .map((byte) => byte / 255)
        .map((v) => (v <= 0.03928 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const texts = document.querySelectorAll("bdi, p, a, dt, dd, small, label, text");
    const ratios = [...texts].map((one) => {
      const behind = [];
      for (let at = one; at; at = at.parentElement) {
        behind.unshift(getComputedStyle(at).backgroundColor);
      }
      const a = light(getComputedStyle(one)[one.tagName === "text" ? "fill" : "color"]);
      const b = light("white", ...behind);
      return Math.max(a, b) / Math.min(a, b);
    });
    return Math.min(...ratios);
  },

  // Labels in pictures that cover one another or stick out. A box is taller than its letters.
  misplacedLabels() {
    const meet = (a, b) =>
      a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 6 && b.top < a.bottom - 6;
    return [...document.querySelectorAll("svg")].flatMap((svg) => {
      const frame = svg.getBoundingClientRect();
      const labels = [...svg.querySelectorAll("text")].filter((one) => one.textContent);
      const boxes = labels.map((one) => one.getBoundingClientRect());
      const isOutside = (box) => box.left < frame.left - 1 || box.right > frame.right + 1;
      return labels
        .filter((_, n) => isOutside(boxes[n]) || boxes.slice(0, n).some((b) => meet(boxes[n], b)))
        .map((one) => one.textContent);
    });
  },
};
