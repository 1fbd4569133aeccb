"""From a till's export to goods that sell together, named by where they stand. The data is made up."""

from pathlib import Path

import hypermi as hm

path = Path(__file__).parent / "data" / "till.csv"

H = hm.read(path, edge="Receipt No", node="Description")  # a row for each product on a receipt
result = hm.cluster(H)
print(result)

for level in hm.hierarchy(H, result).levels:
    print(level)
    for group, values in hm.describe(level, path).groupby("cluster")["value"]:
        print(f"  {values.iloc[0]}: {', '.join(sorted(level.communities[group])[:4])}, ...")
