// Draws only what is in view, on one canvas, so that the page stays quick at any size.

const [INK, LATE, RULE, CLOSED, SETUP, NOW] = ["#1c2127", "#c62828", "#e3e6e9", "#e9ebee", "#9aa1a9", "#1565c0"];

function draw() {
  pen.clearRect(0, 0, view.width, view.height);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  const shown = rows().slice(rowAt(AXIS), rowAt(view.height) + 1);
  within(LEFT, view.width - RIGHT, () => shown.forEach(drawClosedTime));
  drawAxis();
  shown.forEach(drawHeading);
  within(LEFT - 1, view.width - RIGHT + 2, () => {
    // The critical ones come last, so that no neighbour covers an outline.
    for (const critical of [false, true]) {
      for (const row of shown) for (const block of row.blocks) if (block.critical === critical) drawBlock(block);
    }
    drawLinks();
    drawNow();
  });
  if (view.byJob) within(LEFT - 8, view.width, () => shown.forEach(drawDueDate));
  const step = (view.to - view.from) * chart.unit_seconds > HOUR ? MINUTE : 1;
  const text = (time) =>
    chart.start ? when(timeOf(step * Math.round(secondsOf(time) / step))) : +time.toPrecision(6);
  element("range").textContent = `${text(view.from)} to ${text(view.to)}`;
  const least = chart.calendars.some((spans) => spans.length) && leastClosed();
  element("detail").textContent = least ? `Zoom in for breaks of under a ${least > DAY ? "week" : "day"}.` : "";
}

function within(left, right, paint) {
  pen.save();
  pen.beginPath();
  pen.rect(left, AXIS, right - left, view.height);
  pen.clip();
  paint();
  pen.restore();
}

function write(text, x, y, align, colour = INK) {
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

function fill(colour, [from, to], top, height) {
  pen.fillStyle = colour;
  pen.fillRect(xOf(from), top, xOf(to) - xOf(from), height);
}

function drawAxis() {
  const marks = ticks();
  const opensHeading = (place) => marks[place][2] !== marks[place - 1]?.[2];
  let room = view.width;
  // From the right, so that the first heading can move aside for the second.
  for (let place = marks.length - 1; place >= 0; place--) {
    const [time, label, heading] = marks[place];
    pen.fillStyle = "#1c21271c";
    pen.fillRect(xOf(time), AXIS - 4, 1, view.height);
    write(label, xOf(time), AXIS - 15, "center");
    if (!heading || !opensHeading(place)) continue;
    const width = pen.measureText(heading).width;
    const left = place ? xOf(time) : Math.min(LEFT, room - width);
    if (left + width <= room) {
      write(heading, left, 9, "left", "#59616b");
      room = left - 12;
    }
  }
}

function drawNow() {
  if (chart.now === null) return;
  pen.fillStyle = NOW;
  pen.fillRect(xOf(chart.now) - 1, AXIS, 2, view.height);
  pen.fillRect(xOf(chart.now), AXIS, 30, 14);
  write("now", xOf(chart.now) + 15, AXIS + 7, "center", "white");
}

function drawHeading(row) {
  const y = yOf(row.top + row.tracks / 2);
  const isLate = row.lateness > 0;
  const lateness = isLate ? `+${howLong(row.lateness)}` : "";
  const figure = view.byJob ? lateness : `${Math.round(100 * row.utilisation)}%`;
  const room = LEFT - 18 - pen.measureText(figure).width;
  within(0, room, () => write(row.name, 16, y, "left"));
  within(0, LEFT, () => write(figure, LEFT - 10, y, "right", isLate ? LATE : INK));
}

function drawClosedTime(row) {
  const [top, height] = [Math.round(yOf(row.top)), Math.ceil(row.tracks * view.trackHeight)];
  const spans = view.byJob ? chart.all_closed : chart.calendars[row.calendar];
  const first = countBefore(spans, ([, to]) => to > view.from);
  const shown = spans.slice(first, countBefore(spans, ([from]) => from > view.to));
  for (const span of visible(shown)) fill(CLOSED, span, top, height);
  if (!view.byJob) fill(CLOSED, [0, row.available], top, height);
  if (view.byJob || spans.length) fill(RULE, [view.from, view.to], top, 1);
}

const isDone = (block) => chart.now !== null && block.start < chart.now && block.end <= chart.now;

function isFaded(block) {
  const onlyCritical = element("critical").checked;
  return (onlyCritical && !block.critical) || (view.followed !== null && !view.followed.has(block.whole));
}

function drawBlock(block) {
  if ((block.leaves ?? block.end) < view.from || block.begin > view.to) return;
  const [top, height] = [yOf(trackOf(block) + 0.12), 0.76 * view.trackHeight];
  pen.globalAlpha = isFaded(block) ? 0.15 : isDone(block) ? 0.4 : 1;
  if (!view.byJob) for (const span of block.setup_spans) fill(SETUP, span, top + height / 4, height / 2);
  const { colour, name } = jobs[block.job];
  // Through a pause it keeps the machine, which a thin band shows.
  const pauses = visible(block.pauses);
  for (const span of pauses) fill(colour, span, top + 0.42 * height, Math.max(2, 0.16 * height));
  if (block.leaves !== null) fill(colour, [block.end, block.leaves], top + 0.8 * height, 0.2 * height);
  const edges = [block.start, ...pauses.flat(), block.end].map(xOf);
  let widest = [0, 0];
  for (let place = 0; place < edges.length; place += 2) {
    const [left, right] = [edges[place], edges[place + 1]];
    pen.fillStyle = colour;
    pen.fillRect(left, top, Math.max(1, right - left - (right - left > 4)), height);
    if (block.critical) {
      pen.lineWidth = Math.min(2, 0.4 + (right - left) / 10);
      pen.strokeRect(left, top, right - left, height);
    }
    const seen = [Math.max(left, LEFT), Math.min(right, view.width - RIGHT)];
    if (seen[1] - seen[0] > widest[1] - widest[0]) widest = seen;
  }
  if (block.pinned) {
    const x = xOf(block.start);
    pen.fillStyle = INK;
    triangle([x - 5, top - 3], [x + 5, top - 3], [x, top + 8]);
  }
  if (block.broken) {
    const x = xOf(block.end);
    pen.fillStyle = LATE;
    triangle([x - 12, top - 2], [x + 2, top - 2], [x + 2, top + 12]);
  }
  const machine = machines[block.machine].name;
  const labels = {
    job: [`${block.name} · ${machine}`, block.name],
    machine: [`${name} · ${block.name}`, name, ...tailOf(name)],
    resource: [`${name} · ${machine}`, name, ...tailOf(name)],
  }[view.by];
  drawLabel(labels, (widest[0] + widest[1]) / 2, top + height / 2, widest[1] - widest[0], height);
  pen.globalAlpha = 1;
}

// Orders often differ only in their last digits.
const tailOf = (name) => name.match(/(?<=\D)\d+$/) ?? [];

// Writes the first label that fits, upright if need be.
function drawLabel(labels, x, y, width, height) {
  if (width < 14) return;
  const fitting = (room) => labels.find((text) => pen.measureText(text).width < room - 4);
  const level = fitting(width);
  if (level) return write(level, x, y + 1, "center");
  const upright = chart.start && fitting(height);
  if (!upright) return;
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  write(upright, 0, 0, "center");
  pen.restore();
}

function drawLinks() {
  if (view.by === "resource") return;
  const showAll = element("feeds").checked;
  pen.strokeStyle = pen.fillStyle = "#39434e";
  pen.lineWidth = 1;
  for (const [u, v] of showAll || view.followed ? chart.links : []) {
    const [part, whole] = [blocks[u], blocks[v]];
    const [x0, x1] = [xOf(part.end), xOf(whole.start)];
    const [y0, y1] = [yOf(trackOf(part) + 0.5), yOf(trackOf(whole) + 0.5)];
    const isOut = x1 < LEFT || x0 > view.width || Math.max(y0, y1) < 0 || Math.min(y0, y1) > view.height;
    if (isOut || isFaded(part) || isFaded(whole)) continue;
    pen.beginPath();
    pen.moveTo(x0, y0);
    pen.bezierCurveTo(x0 + 16, y0, x1 - 24, y1, x1 - 5, y1);
    pen.stroke();
    triangle([x1, y1], [x1 - 6, y1 - 3.5], [x1 - 6, y1 + 3.5]);
  }
}

function drawDueDate(job) {
  if (job.due === null) return;
  const [top, bottom] = [yOf(job.top), yOf(job.top + job.tracks)];
  const inView = (time) => Math.max(view.from, Math.min(view.to, time));
  const [x, middle] = [xOf(inView(job.due)), (top + bottom) / 2];
  if (job.lateness > 0) {
    const height = Math.max(2, 0.09 * view.trackHeight);
    fill(LATE, [inView(job.due), inView(job.end)], bottom - height - 0.5, height);
  }
  pen.fillStyle = job.lateness > 0 ? LATE : INK;
  if (job.due === inView(job.due)) {
    pen.fillRect(x - 1, top + 1, 2, bottom - top - 1);
    triangle([x - 5, top + 1], [x + 5, top + 1], [x, top + 7]);
  } else {
    const side = Math.sign(job.due - view.from);
    triangle([x + 2 * side, middle - 4], [x + 2 * side, middle + 4], [x + 7 * side, middle]);
  }
}

function triangle(...corners) {
  pen.beginPath();
  for (const corner of corners) pen.lineTo(...corner);
  pen.fill();
}
