// A scatter plot for each pair of objectives. A point is marked in all of them at once.
const front = JSON.parse(document.getElementById("data").textContent);
const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN] = [front.objectives.length > 2 ? 380 : 640, 270, 72, 42, 12];
const dots = front.values.map(() => []);
let chosen = 0;

function add(parent, name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function axis(k, from, to) {
  const values = front.values.map((point) => point[k]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = (most - least) * 0.06 || 1;
  const rough = (most - least + 2 * pad) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const size = [1, 2, 5, 10].find((n) => n * power >= rough) * power;
  const step = values.every(Number.isInteger) ? Math.max(1, size) : size;
  const ticks = [];
  for (let n = Math.ceil((least - pad) / step); n * step <= most + pad; n++) ticks.push(n * step);
  return { ticks, at: (value) => from + ((value - least + pad) / (most - least + 2 * pad)) * (to - from) };
}

const shown = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
const words = (i) => front.objectives.map((name, k) => `${name} ${shown(front.values[i][k])}`).join(", ");

function plot(a, b) {
  const svg = add(document.getElementById("plots"), "svg", { width: WIDTH, height: HEIGHT });
  const [x, y] = [axis(a, LEFT, WIDTH - MARGIN), axis(b, HEIGHT - BOTTOM, MARGIN)];
  for (const tick of x.ticks) {
    add(svg, "line", { x1: x.at(tick), x2: x.at(tick), y1: MARGIN, y2: HEIGHT - BOTTOM });
    add(svg, "text", { x: x.at(tick), y: HEIGHT - BOTTOM + 15, "text-anchor": "middle" }, shown(tick));
  }
  for (const tick of y.ticks) {
    add(svg, "line", { x1: LEFT, x2: WIDTH - MARGIN, y1: y.at(tick), y2: y.at(tick) });
    add(svg, "text", { x: LEFT - 6, y: y.at(tick) + 4, "text-anchor": "end" }, shown(tick));
  }
  const name = { class: "name", "text-anchor": "middle" };
  add(svg, "text", { ...name, x: (LEFT + WIDTH) / 2, y: HEIGHT - 6 }, front.objectives[a]);
  const turned = `translate(12, ${(HEIGHT - BOTTOM) / 2}) rotate(-90)`;
  add(svg, "text", { ...name, transform: turned }, front.objectives[b]);
  front.values.forEach((point, i) => {
    const dot = add(svg, "circle", { cx: x.at(point[a]), cy: y.at(point[b]), r: 6, "data-point": i + 1 });
    add(dot, "title", {}, `Point ${i + 1}: ${words(i)}`);
    dot.addEventListener("click", () => choose(i));
    dots[i].push(dot);
  });
}

function choose(i) {
  for (const dot of dots[chosen]) dot.classList.remove("chosen");
  chosen = i;
  for (const dot of dots[i]) dot.parentNode.appendChild(dot).classList.add("chosen");
  document.getElementById("chosen").textContent = `Point ${i + 1}: ${words(i)}`;
  document.querySelector("iframe").srcdoc = front.page.join(front.charts[i]);
}

front.objectives.forEach((_, a) => front.objectives.forEach((_, b) => a < b && plot(a, b)));
document.getElementById("summary").textContent =
  `${dots.length} point(s). Lower is better. Click one, or use the arrow keys, to see its schedule.`;
document.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && dots[chosen + step]) choose(chosen + step);
});
choose(0);
