"""From a bibliography to research groups within fields, named by their keywords. The data is made up."""

from collections import Counter, defaultdict
from pathlib import Path

import hypermi as hm

path = Path(__file__).parent / "data" / "papers.ris"

H = hm.read(path, node="authors")  # each paper is an edge of its authors
result = hm.cluster(H)
print(result)

# The same file by another field gives each paper's keywords. An author's two commonest describe them.
by_keyword = hm.read(path, node="keywords")
keywords = dict(zip(by_keyword.edge_ids, by_keyword.edges, strict=True))
uses = defaultdict(Counter)
for paper, authors in zip(H.edge_ids, H.edges, strict=True):
    for author in authors:
        uses[author].update(keywords.get(paper, ()))
topics = {author: [word for word, _ in counts.most_common(2)] for author, counts in uses.items()}

for level in hm.hierarchy(H, result).levels:
    print(level)
    for group, values in hm.describe(level, topics).groupby("cluster")["value"]:
        print(f"  {values.iloc[0]}: {'; '.join(sorted(level.communities[group])[:3])}; ...")
