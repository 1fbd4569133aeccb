// Search, and the lists of members.

const PAGE = 100;
const search = document.getElementById("search");
const results = document.getElementById("results");
const dialog = document.getElementById("members");

const rated = (node) => data.confidence[node] >= 0;
const doubtful = (node) => rated(node) && data.confidence[node] < data.doubtfulBelow;
const folded = (name) => name.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const confidence = (node) => element("span", doubtful(node) ? "doubtful" : "", `${data.confidence[node]}%`);

const numbered = new Map(clusters.map((cluster) => [cluster.number, cluster]));
const sharesOf = new Map(data.bridges);

function alsoIn(node) {
  const others = (sharesOf.get(node) ?? []).filter(([other]) => other !== clusterOf[node].number && numbered.has(other));
  const line = ([other, share]) => element("div", "meets", element("span", "", percent(share)), clusterTag(numbered.get(other)));
  return element("div", "also", ...others.map(line));
}

// The columns that say something of these nodes, each as its title, its class and its cell.
function columnsFor(found, withPath) {
  const spread = found.some((node) => clusterOf[node] !== clusterOf[found[0]]);
  const paths = withPath && data.nested;
  const split = root.parts > 1;
  return [
    ["Node", "id", (node) => text(data.names[node])],
    paths && ["Path", "path", (node) => trail(pathOf(node))],
    (withPath || spread) && ["Cluster", paths ? "extra" : "", (node) => clusterTag(clusterOf[node], !paths)],
    found.some((node) => sharesOf.has(node)) && ["Also in", "extra", alsoIn],
    ["Degree", "n extra", (node) => number(data.degrees[node])],
    split && !paths && ["Neighbours in its cluster", "n extra", (node) => (data.degrees[node] ? `${data.inside[node]}%` : "")],
    split && ["Confidence", "n", (node) => (rated(node) ? confidence(node) : "")],
    data.labels && ["Known as", "id extra", (node) => text(data.labelNames[data.labels[node]])],
  ].filter(Boolean);
}

// A button that adds the next few items to a holder; the first few are added at once.
function paged(holder, items, first, later, make) {
  const more = button("link more", () => add(later));
  function add(count) {
    const shown = holder.children.length;
    holder.append(...items.slice(shown, shown + count).map(make));
    const left = items.length - holder.children.length;
    more.textContent = `Show more (${number(left)} left)`;
    more.hidden = !left;
  }
  add(first);
  return more;
}

function list(holder, found, { withPath = false, first = PAGE } = {}) {
  const columns = columnsFor(found, withPath);
  const head = element("tr", "", ...columns.map(([title, kind]) => element("th", kind, title)));
  const body = element("tbody", "");
  const row = (node) => element("tr", "", ...columns.map(([, kind, cell]) => element("td", kind, cell(node))));
  holder.replaceChildren(element("table", "", element("thead", "", head), body), paged(body, found, first, PAGE, row));
  holder.hidden = !found.length;
}

const shortfall = (found, total) => (found.length < total ? ` This page holds only ${number(found.length)} of them.` : "");

function openList(title, note, found, total) {
  dialog.querySelector("h2").replaceChildren(text(title), " ", element("small", "", counted(total, "node")));
  dialog.querySelector(".note").replaceChildren(...note, shortfall(found, total));
  list(dialog.querySelector(".listing"), found);
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;
}

function openCluster(wanted) {
  const cluster = numbered.get(wanted);
  if (!cluster) return openList("Not in this page", ["Save the result as a table to get its members."], [], 0);
  const members = everyone.slice(cluster.start, cluster.start + cluster.listed);
  const above = cluster.group ? groups[cluster.group].parent.path : [];
  const place = [`Cluster ${wanted}`, ...(above.length ? [", in ", trail(above)] : [])];
  const note = wanted < 0 ? ["They take no part in any model or score."] : [...place, ". Most typical first, doubtful last."];
  openList(cluster.title, note, members, cluster.size);
}

// A group's own typical members, then the rest by how typical they are of their clusters.
function membersOf(group) {
  const standing = (node) => (node - clusterOf[node].start) / clusterOf[node].size;
  const inside = (node) => pathOf(node)[group.path.length - 1] === group && !group.typical.includes(node);
  return [...group.typical, ...everyone.filter(inside).sort((a, b) => standing(a) - standing(b))];
}

function openDoubtful() {
  const found = everyone.filter(doubtful).sort((a, b) => data.confidence[a] - data.confidence[b]);
  openList("Doubtful", ["Least sure first."], found, data.doubtful);
}

// Whole names first, then names that start with the query, then the rest; within each, by falling degree.
let foldedNames;
function matches(query) {
  foldedNames ??= data.names.map(folded);
  const closeness = (node) => (foldedNames[node] === query) + foldedNames[node].startsWith(query);
  return everyone
    .filter((node) => foldedNames[node].includes(query))
    .sort((a, b) => closeness(b) - closeness(a) || data.degrees[b] - data.degrees[a]);
}

search.addEventListener("input", () => {
  const query = search.value.trim();
  results.hidden = !query;
  if (!query) return;
  const found = matches(folded(query));
  const count = found.length ? counted(found.length, "node") : "No node";
  results.querySelector("h2").textContent = `${count} matching “${query}”`;
  list(results.querySelector(".listing"), found, { withPath: true });
  if (results.getBoundingClientRect().top < 0) results.scrollIntoView();
});

document.addEventListener("click", ({ target }) => {
  const tag = target.closest("[data-cluster]");
  if (tag) openCluster(Number(tag.dataset.cluster));
  else if (target.id === "all-doubtful") openDoubtful();
  else if (target.id === "all-bridges") openList("Bridges", ["Most edges in a second cluster first."], [...sharesOf.keys()], data.bridging);
  else if (target.id === "close" || target.closest("dialog a")) dialog.close();
});
