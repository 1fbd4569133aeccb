"""From a log of contacts to classes within years, named from a list of the pupils. The data is made up."""

from pathlib import Path

import hypermi as hm

folder = Path(__file__).parent / "data"

H = hm.read(folder / "contacts.dat")  # each line is a time and two badges; a notice says how it was read
result = hm.cluster(H)
print(result)

for level in hm.hierarchy(H, result).levels:
    print(level)
    # The list also says who brings a packed lunch. That sets no group apart, so it names none.
    for group, values in hm.describe(level, folder / "pupils.csv").groupby("cluster")["value"]:
        print(f"  {values.iloc[0]}: {len(level.communities[group])} pupils")
