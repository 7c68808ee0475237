// The data of layout.py, and the part of it that is in view.
// Names reach the page through textContent and fillText alone, and never as markup.
"use strict";

const element = (id) => document.getElementById(id);
const chart = JSON.parse(element("data").textContent);
const { jobs, machines, resources } = chart;
const scroller = document.querySelector("main");
const canvas = document.querySelector("canvas");
const pen = canvas.getContext("2d");
const [LEFT, RIGHT, AXIS] = [190, 24, chart.start ? 40 : 26];
const view = { by: "machine", byJob: false, from: 0, to: 1, followed: null, trackHeight: 0, width: 0, height: 0 };

const blocks = chart.blocks.map((values) => {
  const block = { feeds: [], crew: [] };
  chart.block_fields.forEach((key, place) => (block[key] = values[place]));
  block.begin = block.setup_spans[0]?.[0] ?? block.start;
  block.whole = block;
  return block;
});
for (const row of [...machines, ...resources]) row.tracks = 1;
for (const rows of [jobs, machines, resources]) {
  let top = 0;
  for (const row of rows) {
    Object.assign(row, { top, blocks: [] });
    top += row.tracks;
  }
}
for (const block of blocks) {
  block.after = block.after.map((place) => blocks[place]);
  for (const other of block.after) other.feeds.push(block);
  jobs[block.job].blocks.push(block);
  machines[block.machine].blocks.push(block);
}
// A resource's block is its operation's, cut off where the resource is let go.
for (const { block, row, end } of chart.turns) {
  const whole = blocks[block];
  const pauses = whole.pauses.filter(([from]) => from < end);
  const own = { row, end, pauses, begin: whole.start, setup_spans: [], leaves: null };
  resources[row].blocks.push(Object.assign(Object.create(whole), own));
  whole.crew.push(resources[row].name + (end < whole.end ? " (at first)" : ""));
}
for (const job of jobs) job.lateness = job.due === null || job.end === null ? null : job.end - job.due;

const rows = () => ({ job: jobs, machine: machines, resource: resources })[view.by];
const horizon = () => (view.byJob ? chart.last : chart.makespan || 1);
const trackCount = () => rows().at(-1).top + rows().at(-1).tracks;
const trackOf = (block) => (view.byJob ? jobs[block.job].top + block.track : block.row ?? block.machine);
const pixelsPerUnit = () => Math.max(1, view.width - LEFT - RIGHT) / (view.to - view.from);
const xOf = (time) => LEFT + (time - view.from) * pixelsPerUnit();
const yOf = (track) => AXIS + track * view.trackHeight - scroller.scrollTop;
const timeAt = (x) => view.from + (x - LEFT) / pixelsPerUnit();
const trackAt = (y) => Math.floor((y - AXIS + scroller.scrollTop) / view.trackHeight);

// Returns how many items come before the first one that is past.
function countBefore(items, isPast) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const rowAt = (y) => countBefore(rows(), (row) => row.top + row.tracks > trackAt(y));

// Returns a job's blocks, and all that feed them.
function withParts(job) {
  const found = new Set(jobs[job].blocks);
  for (const block of found) for (const other of block.after) found.add(other);
  return found;
}
