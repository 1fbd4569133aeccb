// The walk through the tree. The address holds the open group, so Back and bookmarks work.

const CARDS = 12;
const explorer = document.getElementById("clusters");
const [crumbs, frame, about, content] = ["crumbs", "treemap", "about", "content"].map((id) => document.getElementById(id));
let current = root;

const subgroups = (group) => counted(group.parts, "subgroup");
const UNLINKED = "No community: these are small pieces that share no edge with the rest, gathered in one place.";

// Where a group stands in a saved table.
function keyOf(group) {
  const places = data.nested ? [`group ${group.number} of level ${group.level}`] : [];
  if (group.cluster) places.push(`cluster ${group.cluster.number}`);
  return places.join(", ");
}

function factsOf(group) {
  const facts = element("dl", "");
  const add = (term, ...words) => facts.append(element("dt", "", term), element("dd", "", ...words));
  const muted = (words) => element("span", "muted", words);
  if (group.values) {
    const line = ([column, value, count, lift]) =>
      Object.assign(element("div", "trait", text(column ? `${column}: ${value}` : value), muted(`${number(count)} · ${lift.toFixed(1)}×`)), {
        title: `${counted(count, "node")}, ${lift.toFixed(1)} times the share ${group.parent === root ? "among all" : "in the group above"}`,
      });
    add("Set apart by", ...group.values.map(line));
  }
  if (group.label && !group.unlinked) {
    const [name, count, labelled] = group.label;
    const unlabelled = group.size > labelled ? `; ${number(group.size - labelled)} unlabelled` : "";
    add("Known as", usualLabel(group) === null ? "mixed, led by " : "", text(name), " ", muted(`(${number(count)} of ${number(labelled)}${unlabelled})`));
  }
  if (group.inside !== null && !group.unlinked && root.parts > 1) {
    const line = ([other, share]) => element("div", "meets", element("span", "", percent(share)), groupTag(groups[other]));
    add("Neighbours", `${percent(group.inside)} inside`, ...group.meets.map(line));
  }
  return facts;
}

const sizeOf = (group) => `${counted(group.size, "node")} · ${percent(group.size / root.size)}`;

function namesOf(group) {
  if (group.unlinked) return element("p", "muted", UNLINKED);
  // Long names fill a card sooner.
  let letters = 0;
  const names = group.typical.map((node) => data.names[node]).filter((name, rank) => (letters += name.length) < 190 || rank < 3);
  return element("ol", "names", ...names.map((name) => element("li", "", name.length > 48 ? `${name.slice(0, 47)}…` : name)));
}

function card(group) {
  const title = element("h3", "", chip(group.number), linkTo(group, "", text(group.title)));
  const size = element("p", "size", sizeOf(group), linkTo(group, "link", group.parts ? subgroups(group) : "Members"));
  const classes = `card ${group.colour}${group.unlinked ? " unlinked" : ""}`;
  return element("article", classes, title, size, namesOf(group), factsOf(group));
}

function summaryOf(group) {
  const size = element("p", "size", `${sizeOf(group)} · ${keyOf(group)}`);
  const listAll = () => openList(group.title, ["Most typical first."], membersOf(group), group.size);
  if (group.parts) size.append(button("link", listAll, "List all members"));
  const names = group.parts || group.unlinked ? namesOf(group) : "";
  return [element("div", "", element("h3", "", text(group.title)), size, names), factsOf(group)];
}

function cardsOf(group) {
  const cards = element("div", "cards");
  // The separate pieces keep their card on the first page, however many groups come before them.
  const order = [...group.children];
  if (order.length > CARDS + 3 && order.at(-1).unlinked) order.splice(CARDS - 1, 0, order.pop());
  const more = paged(cards, order, order.length > CARDS + 3 ? CARDS : order.length, 4 * CARDS, card);
  const left = group.parts - order.length;
  const note = `To stay small, this page leaves out ${number(left)} more, the smallest.`;
  return [cards, more, left ? element("p", "note", note) : ""];
}

function tableOf(group) {
  const found = membersOf(group);
  const listing = element("div", "panel listing");
  list(listing, found, { first: 25 });
  return [element("p", "note", `Most typical first, doubtful last.${shortfall(found, group.size)}`), listing];
}

function drawPicture() {
  if (!frame) return;
  // A group with no subgroups is shown among its siblings, and leaves room for its members.
  const isLeaf = frame.classList.toggle("low", current !== root && !current.children.length);
  drawTreemap(frame, isLeaf ? current.parent : current, current);
}

function show(group) {
  current = group;
  crumbs.replaceChildren(trail([root, ...group.path]));
  crumbs.querySelector("a:last-child").setAttribute("aria-current", "page");
  crumbs.hidden = group === root && !data.nested;
  about.hidden = group === root;
  about.className = `panel ${group.colour}`;
  about.replaceChildren(...(group === root ? [] : summaryOf(group)));
  content.replaceChildren(...(group.children.length ? cardsOf(group) : tableOf(group)));
  drawPicture();
}

const addressed = (hash) => groups[hash ? /^#group-(\d+)$/.exec(hash)?.[1] : 0];

function reveal() {
  const { top } = (crumbs.hidden ? explorer : crumbs).getBoundingClientRect();
  if (top < 50 || top > innerHeight / 2 || !current.children.length) explorer.scrollIntoView();
}

addEventListener("hashchange", () => {
  const group = addressed(location.hash);
  if (!group) return;
  show(group);
  reveal();
  explorer.focus({ preventScroll: true }); // the link that had the focus is gone
});
// A link to the group that is open changes no address.
document.addEventListener("click", ({ target }) => {
  if (target.closest("a[href^='#group-']")?.hash === location.hash) reveal();
});
addEventListener("resize", drawPicture);

show(addressed(location.hash) ?? root);
if (current !== root) reveal();
