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
let loading;

export default function ({ data, parentElement, setTriggerValue }) {
  loading ??= load(data.script);
  if (!data.figure) return;
  const frame = parentElement.querySelector(".chart") ?? mount(parentElement);
  frame.ariaLabel = data.label;
  frame.style.height = `${data.height}px`;
  frame.latest = { ...data, setTriggerValue };
  draw(frame);
  return () => {
    frame.watcher.disconnect();
    frame.latest = null;
    window.Plotly?.purge(frame.firstChild);
  };
}

function load(source) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src: source, onload, onerror }));
  });
}

function mount(parent) {
  const frame = parent.appendChild(document.createElement("div"));
  Object.assign(frame, { className: "chart", role: "figure" });
  frame.dataset.testid = "stPlotlyChart";
  frame.style.cssText = "contain: strict; background: var(--st-background-color)";
  frame.append(document.createElement("div"));
  frame.watcher = new ResizeObserver(([{ contentRect }]) => {
    const height = document.fullscreenElement === frame ? contentRect.height : null;
    if (contentRect.width === frame.size?.width && height === frame.size.height) return;
    frame.size = { width: contentRect.width, height };
    draw(frame);
  });
  frame.watcher.observe(frame);
  return frame;
}

async function draw(frame) {
  try {
    await loading;
  } catch {
    frame.textContent = "The figures could not be loaded. Check that the server is running, and reload the page.";
    return;
  }
  const { latest, size, firstChild: plot } = frame;
  if (!latest || !size?.width) return;
  const { data, layout } = JSON.parse(latest.figure);
  layout.width = size.width;
  layout.height = size.height ?? latest.height;
  layout.template = theme(getComputedStyle(frame));
  layout.title.text = `<b>${layout.title.text}</b>`;
  layout.uirevision = latest.subject;
  await Plotly.react(plot, data, layout, CONFIG);
  if (latest.clickable) {
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", ({ points: [{ x, y }] }) => latest.setTriggerValue("click", [x, y]));
  }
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
