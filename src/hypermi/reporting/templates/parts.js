// The page's tables, and the pieces that every view is built from. Users' text reaches the page only as text nodes.

const data = JSON.parse(document.getElementById("nodes").textContent);
const rowsOf = (columns) =>
  columns.size.map((_, row) => Object.fromEntries(Object.keys(columns).map((key) => [key, columns[key][row]])));
const [groups, clusters] = [data.groups, data.clusters].map(rowsOf);
const root = groups[0];

// A group comes after its parent, and after its larger siblings.
groups.forEach((group, id) => {
  Object.assign(group, { id, children: [], parent: id ? groups[group.parent] : null });
  group.path = group.parent ? [...group.parent.path, group] : [];
  group.parent?.children.push(group);
});
for (const group of groups) group.children.sort((a, b) => !!a.unlinked - !!b.unlinked);
root.title = data.nested ? "All groups" : "All clusters";

// Nodes are stored cluster by cluster, most typical first.
const clusterOf = [];
for (const cluster of clusters) {
  cluster.start = clusterOf.length;
  const group = groups[cluster.group];
  if (group !== root) group.cluster = cluster;
  const plain = [cluster.number < 0 ? "In no edge" : data.names[cluster.start], "aside"];
  [cluster.title, cluster.colour] = group === root ? cluster.tag || plain : [group.title, group.colour];
  for (let rank = 0; rank < cluster.listed; rank++) clusterOf.push(cluster);
}
const everyone = clusterOf.map((_, node) => node);
const pathOf = (node) => groups[data.leaves[node]].path;

const number = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 15 });
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  const nearAnEnd = (share > 0 && share < 0.0995) || (share >= 0.995 && share < 0.9995);
  return `${(100 * share).toFixed(nearAnEnd ? 1 : 0)}%`;
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const text = (value) => element("bdi", "", value);

function button(className, action, ...children) {
  return Object.assign(element("button", className, ...children), { type: "button", onclick: action });
}

function linkTo(group, className, ...children) {
  return Object.assign(element("a", className, ...children), { href: `#group-${group.id}` });
}

const chip = (value) => element("span", "chip", value < 0 ? "none" : value);

function clusterTag(cluster, titled = true) {
  const tag = element("button", `tag ${cluster.colour}`, chip(cluster.number));
  if (titled) tag.append(text(cluster.title));
  Object.assign(tag, { type: "button", title: cluster.title }).dataset.cluster = cluster.number;
  return tag;
}

function groupTag(group) {
  const tag = linkTo(group, `tag ${group.colour}`, chip(group.number), text(group.title));
  return Object.assign(tag, { title: group.title });
}

// Links to each group from the top down.
const trail = (path) => element("span", "trail", ...path.map((group) => linkTo(group, "", text(group.title))));

// The label that most of a group's labelled nodes have, if one does.
const usualLabel = ({ label }) => (label && 2 * label[1] > label[2] ? label[0] : null);
