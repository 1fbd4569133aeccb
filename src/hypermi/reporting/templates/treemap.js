// The picture of the tree: a group as a rectangle that its subgroups fill, each with the area of its nodes.

const SMALLEST_TILE = 45; // square pixels; smaller groups share one tile
const HEAD = 22; // pixels for a title above the subgroups
const DEEPEST = 2; // levels drawn inside a tile

// The squarified layout of Bruls, Huizing and van Wijk: a row grows while its worst aspect ratio improves.
function squarified(areas, width, height) {
  const boxes = [];
  let [x, y] = [0, 0];
  while (boxes.length < areas.length) {
    const upright = width - x >= height - y;
    const side = upright ? height - y : width - x;
    let [end, total, least, most, worst] = [boxes.length, 0, Infinity, 0, Infinity];
    for (; end < areas.length; end++) {
      [least, most] = [Math.min(least, areas[end]), Math.max(most, areas[end])];
      const square = ((total + areas[end]) / side) ** 2;
      const ratio = Math.max(most / square, square / least);
      if (ratio > worst) break;
      [total, worst] = [total + areas[end], ratio];
    }
    const depth = total / side;
    let along = upright ? y : x;
    for (const area of areas.slice(boxes.length, end)) {
      const length = area / depth;
      boxes.push(upright ? [x, along, depth, length] : [along, y, length, depth]);
      along += length;
    }
    [x, y] = upright ? [x + depth, y] : [x, y + depth];
  }
  return boxes;
}

function placed(tile, [left, top, width, height]) {
  Object.assign(tile.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  return tile;
}

// The tiles of a group's subgroups, within a box.
function tilesOf(group, [left, top, width, height], depth) {
  const scale = (width * height) / group.size;
  const drawn = group.children.filter((child) => child.size * scale >= SMALLEST_TILE);
  const sizes = drawn.map((child) => child.size);
  const rest = group.size - sizes.reduce((sum, size) => sum + size, 0);
  const areas = [...sizes, ...(rest ? [rest] : [])].map((size) => size * scale);
  return squarified(areas, width, height).map(([x, y, w, h], position) => {
    const tile = drawn[position] ? tileOf(drawn[position], w, h, depth) : restTile(group.parts - drawn.length, w, h, depth);
    return placed(tile, [left + x, top + y, w, h]);
  });
}

function restTile(count, width, height, depth) {
  const words = counted(count, data.nested ? "smaller group" : "smaller cluster");
  return element("span", `tile rest depth-${depth}`, width > 70 && height > 34 ? element("span", "title", text(words)) : "");
}

function tileOf(group, width, height, depth) {
  const classes = `tile depth-${depth} ${group.colour}${group.unlinked ? " unlinked" : ""}`;
  const tile = depth ? element("span", classes) : linkTo(group, classes);
  const usual = group.unlinked ? null : usualLabel(group);
  const facts = counted(group.size, "node") + (usual === null ? "" : `, mostly ${usual}`);
  tile.title = [...group.path.slice(-depth - 1).map((each) => each.title), facts].join("\n");
  const headed = !depth || (width > 120 && height > 90);
  const opens = group.children.length && !group.unlinked && depth < DEEPEST && headed && width > 60 && height > 2 * HEAD;
  if (width > 58 && height > 20) {
    const title = element("span", "title", text(group.title.replaceAll(" · ", "\u00a0· ")));
    if (opens ? width > 300 : height > 44 && width > 70) title.append(element("small", "", facts));
    // As many lines as there is room for; the facts get up to half of them.
    const lines = opens ? 1 : Math.floor((height - 5) / 16);
    const forFacts = title.children.length > 1 ? Math.min(3, Math.floor(lines / 2)) : 0;
    title.style.cssText = `--lines: ${Math.min(4, lines - forFacts)}; --small-lines: ${forFacts || 1}`;
    tile.append(title);
  }
  if (opens) {
    tile.classList.add("open");
    tile.append(...tilesOf(group, [2, HEAD, width - 6, height - HEAD - 4], depth + 1));
  }
  return tile;
}

// Draws a group's subgroups, growing out of the tile that the group had, if it had one.
function drawTreemap(frame, group, current) {
  const { clientWidth: width, clientHeight: height } = frame;
  const tileFor = (wanted) => frame.querySelector(`[href="#group-${wanted.id}"]`);
  const from = tileFor(group);
  const start = from && `translate(${from.offsetLeft}px, ${from.offsetTop}px) scale(${from.offsetWidth / width}, ${from.offsetHeight / height})`;
  const sheet = element("div", group.colour, ...tilesOf(group, [0, 0, width, height], 0));
  frame.replaceChildren(sheet);
  tileFor(current)?.setAttribute("aria-current", "true");
  if (start && !matchMedia("(prefers-reduced-motion)").matches) {
    sheet.animate({ transform: [start, "none"] }, { duration: 220, easing: "ease-out" });
  }
}
