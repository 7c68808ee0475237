// Zooming, panning, the choice of rows, and the details under the pointer.

const [FEW_LINKS, MOST_NAMED] = [40, 6];

function resize() {
  const fitting = (scroller.clientHeight - AXIS - 1) / trackCount();
  view.trackHeight = Math.max(14, Math.min(chart.start ? 96 : 56, fitting));
  const extent = Math.floor(AXIS + trackCount() * view.trackHeight);
  element("extent").style.height = `${extent}px`;
  view.width = scroller.clientWidth;
  view.height = Math.min(extent, scroller.clientHeight);
  canvas.width = view.width * devicePixelRatio;
  canvas.height = view.height * devicePixelRatio;
  canvas.style.width = `${view.width}px`;
  canvas.style.height = `${view.height}px`;
  pen.scale(devicePixelRatio, devicePixelRatio);
  draw();
}

function show(from, length) {
  view.from = Math.max(chart.first, Math.min(from, horizon() - length));
  view.to = view.from + length;
  draw();
}

function zoom(factor, centre = (view.from + view.to) / 2) {
  const [before, whole] = [view.to - view.from, horizon() - chart.first];
  const length = Math.max(whole / 1e6, Math.min(whole, before / factor));
  show(centre - ((centre - view.from) * length) / before, length);
}

function showAll() {
  show(chart.first, horizon() - chart.first);
}

function arrange(by) {
  const wasWhole = view.to - view.from >= horizon() - chart.first || !view.width;
  const byJob = by === "job";
  Object.assign(view, { by, byJob });
  element(`by-${by}`).checked = true;
  element("feeds-label").hidden = !chart.links.length || by === "resource";
  element("feeds").checked = chart.links.length <= FEW_LINKS * (byJob ? 10 : 1);
  const closed = byJob ? chart.all_closed : chart.calendars.flat();
  element("key").textContent = [
    `Colour: job. Dark outline: ${chart.path}.`,
    blocks.some(isDone) && "Pale: done.",
    blocks.some((block) => block.pinned) && "Black mark: pinned.",
    blocks.some((block) => block.broken) && "Red corner: breaks a rule.",
    by !== "resource" && blocks.some((block) => block.leaves !== null) && "Low band: blocks its machine.",
    by === "machine" && blocks.some((block) => block.setup) && "Grey: setup.",
    !byJob && "Percentage: utilisation.",
    byJob && jobs.some((job) => job.due !== null) && "Flag: due date. Red: lateness.",
    closed.length && `Shaded: ${{ job: "every machine closed", machine: "closed", resource: "away" }[by]}. Thin band: paused.`,
  ].filter(Boolean).join(" ");
  scroller.scrollTop = 0;
  resize();
  if (wasWhole) showAll();
  else zoom(1);
}

function pointedAt({ offsetX, offsetY }) {
  const row = offsetY > AXIS ? rows()[rowAt(offsetY)] : undefined;
  const [time, reach] = [timeAt(offsetX), 3 / pixelsPerUnit()];
  const near = (slack) => (block) =>
    trackOf(block) === trackAt(offsetY) &&
    (view.byJob ? block.start : block.begin) - slack <= time && time <= block.end + slack;
  const candidates = offsetX >= LEFT && row ? row.blocks : [];
  const block = candidates.find(near(0)) ?? candidates.find(near(reach));
  const isAtJob = view.byJob && row && (offsetX < LEFT || Math.abs(time - (row.due ?? NaN)) < 2 * reach);
  return { block, job: block?.job ?? (isAtJob ? rowAt(offsetY) : null) };
}

function describe(block, job) {
  const due = job.lateness !== null && `Job due ${dueText(job.due)}, lateness ${howLong(job.lateness)}`;
  const deadline = job.deadline !== null && `Deadline ${dueText(job.deadline)}`;
  const weight = job.weight !== 1 && `Weight: ${job.weight}`;
  if (!block) {
    return [`Job ${job.name}`, job.end !== null && `Done ${when(job.end)}`, due, deadline, weight];
  }
  const paused = block.pauses.reduce((sum, [from, to]) => sum + to - from, 0);
  const span = `${when(block.start)} to ${when(block.end)}`;
  return [
    `Job ${job.name}, operation ${block.name}`,
    `${machines[block.machine].name}: ${span} (${workText(block.end - block.start - paused)})`,
    block.crew.length && `With ${block.crew.join(", ")}`,
    paused && `Paused for ${howLong(paused)}`,
    block.setup && `Setup before: ${workText(block.setup)}`,
    neighbours("After", block.after),
    neighbours("Feeds", block.feeds),
    block.leaves !== null && `Blocks its machine until ${when(block.leaves)}`,
    due,
    deadline,
    weight,
    block.broken,
    isDone(block) && "Done",
    block.pinned && "Pinned",
    block.critical && `On the ${chart.path}`,
  ];
}

function neighbours(word, others) {
  const names = others.slice(0, MOST_NAMED).map((other) => `${jobs[other.job].name} ${other.name}`);
  if (others.length > MOST_NAMED) names.push(`and ${others.length - MOST_NAMED} more`);
  return chart.links.length && others.length && `${word}: ${names.join(", ")}`;
}

let dragged = 0;
let followedJob = null;
canvas.addEventListener("pointerdown", () => (dragged = 0));
canvas.addEventListener("pointermove", (event) => {
  if (event.buttons) {
    dragged += Math.abs(event.movementX);
    show(view.from - event.movementX / pixelsPerUnit(), view.to - view.from);
  }
  const { block, job } = pointedAt(event);
  const details = element("details");
  details.hidden = job === null || event.buttons > 0;
  if (details.hidden) return;
  details.textContent = describe(block?.whole, jobs[job]).filter(Boolean).join("\n");
  details.style.left = `${Math.min(event.clientX + 12, innerWidth - details.offsetWidth - 4)}px`;
  details.style.top = `${Math.min(event.clientY + 14, innerHeight - details.offsetHeight - 4)}px`;
});
canvas.addEventListener("pointerleave", () => (element("details").hidden = true));
canvas.addEventListener("click", (event) => {
  if (dragged > 3) return;
  const { job } = pointedAt(event);
  followedJob = job === followedJob ? null : job;
  view.followed = followedJob === null ? null : withParts(followedJob);
  draw();
});
canvas.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 300), timeAt(event.offsetX));
}, { passive: false });
element("zoom-in").addEventListener("click", () => zoom(2));
element("zoom-out").addEventListener("click", () => zoom(0.5));
element("reset").addEventListener("click", showAll);
for (const by of ["machine", "job", "resource"]) element(`by-${by}`).addEventListener("change", () => arrange(by));
element("feeds").addEventListener("change", draw);
element("critical").addEventListener("change", draw);
scroller.addEventListener("scroll", draw);
addEventListener("resize", resize);
new ResizeObserver(resize).observe(scroller);  // the footer may gain a line

const late = jobs.filter((job) => job.lateness > 0).length;
element("summary").textContent = [
  chart.start ? `Done ${when(chart.makespan)}` : `Makespan ${chart.makespan} ${chart.unit ?? ""}`.trim(),
  `${jobs.length} jobs` + (jobs.some((job) => job.due !== null) ? `, ${late} late` : ""),
  `${blocks.length} operations`,
  `${machines.length} machines`,
].join(" · ");
element("violations").hidden = !chart.violations.length;
element("violations").textContent = ["This plan breaks rules:", ...chart.violations].join("\n");
element("by-resource-label").hidden = !resources.length;
arrange(chart.by);
