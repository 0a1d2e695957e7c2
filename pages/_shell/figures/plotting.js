// Draws a plotly figure, and redraws it in place when the page sends another.

// Corners of a frame, on plotly's grid for icons.
const FULL_SCREEN = {
  width: 20,
  height: 20,
  path: "M1 1h7v2H3v5H1zM19 1v7h-2V3h-5V1zM19 19h-7v-2h5v-5h2zM1 19v-7h2v5h5v2z",
};
const CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["toImage", "select2d", "lasso2d"],
  modeBarButtonsToAdd: [{ name: "Full screen", icon: FULL_SCREEN, click: toggleFullScreen }],
};
const ruler = document.createElement("canvas").getContext("2d");
let loading;

export default function ({ data, parentElement, setTriggerValue }) {
  loading ??= load(data.script);
  if (!data.figure) return;
  const frame = parentElement.querySelector("[role=figure]") ?? mount(parentElement);
  frame.ariaLabel = data.label;
  frame.style.height = `${data.height}px`;
  const latest = (frame.latest = { ...data, setTriggerValue });
  enqueue(frame, draw);
  // Streamlit also calls this when a newer figure has overtaken this one.
  return () => {
    if (frame.latest !== latest) return;
    frame.latest = null;
    frame.watcher.disconnect();
    frame.remove();
    enqueue(frame, () => window.Plotly?.purge(frame.plot));
  };
}

function load(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}

function mount(parent) {
  const frame = parent.appendChild(document.createElement("div"));
  frame.role = "figure";
  frame.dataset.testid = "stPlotlyChart";
  frame.style.contain = "strict";
  frame.note = frame.appendChild(document.createElement("div"));
  frame.plot = frame.appendChild(document.createElement("div"));
  frame.watcher = new ResizeObserver(([{ contentRect }]) => {
    const height = document.fullscreenElement === frame ? contentRect.height : null;
    if (contentRect.width === frame.size?.width && height === frame.size.height) return;
    frame.size = { width: contentRect.width, height };
    enqueue(frame, draw);
  });
  frame.watcher.observe(frame);
  return frame;
}

// One thing at a time, since plotly draws in stages.
function enqueue(frame, task) {
  frame.queue = Promise.resolve(frame.queue)
    .then(() => task(frame))
    .catch((error) => {
      reportError(error);
      window.Plotly?.purge(frame.plot);
      frame.note.textContent = "This figure could not be drawn. Export it, or reload the page.";
    });
}

async function draw(frame) {
  await loading;
  const { latest, size, plot, drawn } = frame;
  if (!latest || !size?.width || (latest === drawn?.latest && size === drawn.size)) return;
  frame.drawn = { latest, size };
  frame.note.textContent = "";
  const style = getComputedStyle(frame);
  // A change of theme does not rerun the page, which chooses the colours of the lines.
  const scheme = style.colorScheme;
  if (scheme !== (frame.scheme ?? latest.scheme)) latest.setTriggerValue("scheme", scheme);
  frame.scheme = scheme;
  const template = theme(style);
  const drawWith = (legendHeight) => {
    const { data, layout } = JSON.parse(latest.figure);
    const height = size.height ?? latest.height;
    Object.assign(layout, { template, width: size.width, height, uirevision: latest.subject });
    fitHeading(layout, legendHeight);
    return Plotly.react(plot, data, layout, CONFIG);
  };
  // A legend's height is known only once it is drawn, but seldom changes.
  await drawWith(frame.legendHeight);
  const legendHeight = Number(plot.querySelector(".legend .bg")?.getAttribute("height") ?? 0);
  const wrong = Math.abs(legendHeight - plot.layout.meta.legend) > 4;
  frame.legendHeight = legendHeight;
  if (wrong) await drawWith(legendHeight);
  plot.removeAllListeners("plotly_click");
  if (latest.clickable) {
    plot.on("plotly_click", ({ points: [{ x, y }] }) => latest.setTriggerValue("click", [x, y]));
  }
}

// Wraps the title to the figure's width, and makes room for it and for the legend beneath it.
function fitHeading(layout, legendHeight = layout.meta.legend) {
  const { title, meta } = layout;
  title.font.weight = 600;
  ruler.font = `600 ${title.font.size}px ${layout.template.layout.font.family}`;
  const lines = [];
  for (const word of title.text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    const fits = lines.length && ruler.measureText(longer).width < layout.width;
    if (fits) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const extra = (lines.length - 1) * 1.3 * title.font.size;
  title.text = lines.join(" <br>");
  // plotly hangs one line from its top, but stands several on the first one's baseline.
  if (extra) title.pad.t += 0.7 * title.font.size;
  layout.legend.y = 1 - (meta.title + extra) / layout.height;
  layout.margin.t += extra + legendHeight - meta.legend;
  meta.legend = legendHeight;
}

function theme(style) {
  const [text, paper, family] = ["text-color", "background-color", "font"].map((name) =>
    style.getPropertyValue(`--st-${name}`),
  );
  const axis = { gridcolor: "rgba(138, 148, 158, 0.22)" };
  return {
    layout: {
      font: { family, color: text, size: 12 },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      xaxis: axis,
      yaxis: axis,
      hoverlabel: { bgcolor: paper, font: { color: text } },
    },
    data: { heatmap: [{ colorbar: { outlinewidth: 0 } }] },
  };
}

function toggleFullScreen(plot) {
  if (document.fullscreenElement) document.exitFullscreen();
  else plot.parentElement.requestFullscreen();
}
