"""Made-up data in the layouts of real exports: read rightly, or refused with a command that does so."""

import csv
import io
import json
import random
import shlex

import pandas as pd
import pytest

import hypermi as hm

RANDOM = random.Random(0)
SURNAMES = ["Holt", "Vale", "van der Berg", "O'Neil", "Müller-Gray", "Li", "Carr", "Żak", "Finch", "Brook"]
SURNAMES += ["Ng", "De Luca"]
PEOPLE = [(last, first) for last in SURNAMES for first in ("Mira", "Jon", "Élise")]
GOODS = ["whole milk", "rolls/buns", "tea", "salt and pepper", "Mac & Cheese", "jam", "rye bread", "figs"]
GOODS += [f"{size} {good}" for size in ("small", "large") for good in GOODS]
PAPERS = [RANDOM.sample(PEOPLE, RANDOM.choice([1, 2, 2, 3, 4, 6])) for _ in range(60)]
BASKETS = [RANDOM.sample(GOODS, RANDOM.choice([1, 2, 3, 3, 5])) for _ in range(60)]
CONTACTS = [(1385982020 + 20 * (at // 3), *RANDOM.sample(range(600, 630), 2)) for at in range(90)]
ABSTRACT = (
    'We study "groups", at length; and find, to our surprise, that they are there in all {} of the cases.'
)
LINES = [(at, good) for at, basket in enumerate(BASKETS) for good in basket]


def table(header, rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows([header.split(","), *rows] if header else rows)
    return text.getvalue()


def named(style):
    return [[style.format(last, first, first[0]) for last, first in paper] for paper in PAPERS]


def title(at):
    return "Editorial" if at % 20 == 3 else f"On the {at} ways in which groups form, grow and part"


def doi(at):
    return "" if at % 7 == 2 else f"10.1000/x{at}"


def stamp(at):
    return f"2020-01-{1 + at // 10:02} 09:{at:02}:00"


def scopus(style, mark):
    header = (
        "Authors,Author(s) ID,Title,Year,Source title,DOI,Link,Abstract,Author Keywords,Document Type,EID"
    )
    rows = [
        [mark.join(names), "1; 2", title(at), 2000, "Nets", doi(at), f"https://x.test/{at}",
         ABSTRACT.format(at), "; ".join(BASKETS[at]), "Article", f"2-s2.0-{at}"]
        for at, names in enumerate(named(style))
    ]  # fmt: skip
    return "\ufeff" + table(header, rows, quoting=csv.QUOTE_ALL)


def wos_tabbed():
    rows = [
        [
            "J",
            "; ".join(names),
            f'"Open quote {at}',
            "; ".join(BASKETS[at]),
            "A; B",
            "SI",
            "S12",
            "2001",
            "",
            "",
        ]
        for at, names in enumerate(named("{0}, {2}"))
    ]
    return "PT\tAU\tTI\tDE\tID\tSI\tC1\tPY\tU1\r\n" + "".join("\t".join(row) + "\r\n" for row in rows)


def wos_tagged():
    entries = (
        "PT J\nAU {}\nTI A long\n   title\nDE {}\nID X; Y\nZZ odd\n   tag\nUT WOS:{}\nER\n\n".format(
            "\n   ".join(names), "; ".join(BASKETS[at]).replace(" ", "\n   ", 1), at
        )
        for at, names in enumerate(named("{0}, {2}"))
    )
    return f"\ufeffFN Clarivate Analytics Web of Science\nVR 1.0\n{''.join(entries)}EF"


def tagged(start, tag, end):
    return "".join(
        start.format(at)
        + "".join(f"{tag}- {name}\n" for name in names)
        + "AB  - One line,\n      and another.\n"
        + "".join(f"{'KW' if end else 'OT'}  - {good}\n" for good in BASKETS[at])
        + f"{end}\n"
        for at, names in enumerate(named("{0}, {1}"))
    )


def bibtex():
    entries = (
        f"@article{{same{at % 50},\n  AUTHOR = {{{' and '.join(names)}}},\n  month = jan,\n"
        f'  title = "A {{T}}itle",\n  keywords = {{{", ".join(BASKETS[at])}}},\n}}\n'
        for at, names in enumerate(named("{0}, {1}"))
    )
    text = "".join(entries).replace("ü", '{\\"u}').replace("É", "{\\'E}").replace("&", "\\&")
    return "Scopus\nEXPORT DATE: 1 May 2024\n\n" + text.replace("Holt, Mira", "Mira Holt", 1)


def pubmed():
    rows = [
        [at, title(at), ", ".join(names) + ".", "Nets. 2001;3(2):1-9.", names[0], 2001, "2001/02/03", doi(at)]
        for at, names in enumerate(named("{0} {2}"))
    ]
    return table("PMID,Title,Authors,Citation,First Author,Publication Year,Create Date,DOI", rows)


def zotero():
    rows = [
        [f"K{at}X", "book", 2001, "; ".join(names), title(at), doi(at), stamp(at), "; ".join(BASKETS[at])]
        for at, names in enumerate(named("{0}, {1}"))
    ]
    return table("Key,Item Type,Publication Year,Author,Title,DOI,Date Added,Manual Tags", rows)


def netflix():
    genres = ["Action & Adventure, Dramas", "Dramas, Sci-Fi & Fantasy", "Comedies, Dramas, Thrillers"]
    rows = [
        [f"s{at}", "Movie", title(at), names[0], ", ".join(names), "May 5, 2020", genres[at % 3], ABSTRACT]
        for at, names in enumerate(named("{1} {0}"))
    ]
    return table("show_id,type,title,director,cast,date_added,listed_in,description", rows)


def joined(names, mark, last):
    return last.join(filter(None, [mark.join(names[:-1]), names[-1]]))


def papers(style, cell, header="Title,Authors,Year"):
    return table(header, [[title(at), cell(names), 2001] for at, names in enumerate(named(style))])


def objects(names):
    return [{"id": len(name), "name": name} for name in names]


def name_parts(name):
    return dict(zip(("family", "given"), name.split(", "), strict=True))


def baskets(**options):
    return pd.DataFrame(map(dict, map(enumerate, BASKETS))).to_csv(**options)


def one_hot():
    return pd.DataFrame([{good: good in basket for good in GOODS} for basket in BASKETS]).to_csv()


def records(cell):
    return [{"id": at, "title": title(at), **cell(names)} for at, names in enumerate(named("{0}, {1}"))]


SEATS = [RANDOM.sample(range(36), 5) for _ in range(9)]
PAIRS = [contact[1:] for contact in CONTACTS]
FULL, SHORT, PLAIN = named("{0}, {1}"), named("{0}, {2}"), named("{1} {0}")
READ = {
    "scopus": (scopus("{0} {2}.", "; "), named("{0} {2}.")),
    "scopus, older": (scopus("{0} {2}.", ", "), named("{0} {2}.")),
    "scopus, oldest": (scopus("{0}, {2}.", ", "), named("{0}, {2}.")),
    "wos, tabbed": (wos_tabbed(), SHORT),
    "wos, tagged": (wos_tagged(), SHORT),
    "ris": (tagged("TY  - JOUR\n", "AU  ", "ER  -\n"), FULL),
    "ris, older tags": ("Provider: X\n\n" + tagged("TY  - JOUR\nID  - {}\n", "A1  ", "ER  - "), FULL),
    "medline": (tagged("PMID- {}\n", "FAU ", ""), FULL),
    "bibtex": (bibtex(), FULL),
    "pubmed": (pubmed(), named("{0} {2}")),
    "zotero": (zotero(), FULL),
    "netflix": (netflix(), PLAIN),
    "apa": (papers("{0}, {2}.", lambda names: joined(names, ", ", ", & ")), named("{0}, {2}.")),
    "last and": (papers("{1} {0}", lambda names: joined(names, ", ", " and ")), PLAIN),
    "ands": (papers("{0}, {1}", " and ".join, "title,author,year"), FULL),
    "ands, plain": (papers("{1} {0}", " and ".join), PLAIN),
    "bars": (papers("{0}, {1}", "|".join, "Werk,Verfasser,Jahr"), FULL),
    "slashes": (papers("{1} {0}", "/".join), PLAIN),
    "dashes": (papers("{1} {0}", " - ".join), PLAIN),
    "wide semicolons": (papers("{1} {0}", "\uff1b".join), PLAIN),
    "commas only": (papers("{0}, {1}", ", ".join), FULL),
    "lines with initials": ("\n".join(map(", ".join, named("{0}, {2}."))), named("{0}, {2}.")),
    "lines with ands": ("\n".join(map(" and ".join, FULL)), FULL),
    "lines with a last and": ("\n".join(joined(names, ", ", " and ") for names in PLAIN), PLAIN),
    "arxiv": (json.dumps(records(lambda n: {"authors": "; ".join(n), "versions": [1]})), FULL),
    "playlists": (
        json.dumps([{"tracks": [{"artist_name": "x", "track_name": g} for g in b]} for b in BASKETS]),
        BASKETS,
    ),
    "stars": (
        table("title,actor_2_name,genres,actor_1_name", [[t, i, "a|b", j] for t, i, j in CONTACTS]),
        PAIRS,
    ),
    "mail": (
        table("date,from,to", [[stamp(at), n[0], ", ".join(n[1:])] for at, n in enumerate(PLAIN)]),
        PLAIN,
    ),
    "movielens": ("".join(f"{at}::Film {at}::{'|'.join(b)}\n" for at, b in enumerate(BASKETS)), BASKETS),
    "counts first": (table("", [[len(basket), *basket] for basket in BASKETS]), BASKETS),
    "ids and counts": (table("", [[at, at, len(b), *b] for at, b in enumerate(BASKETS)]), BASKETS),
    "serial ids": (table("", [[f"T{at + 98}", *basket] for at, basket in enumerate(BASKETS)]), BASKETS),
    "rising ids": (table("", [[at * at + 9, *basket] for at, basket in enumerate(BASKETS)]), BASKETS),
    "line breaks": (papers("{0}, {1}", "\n".join), FULL),
    "python": (papers("{0}, {1}", repr), FULL),
    "r": (papers("{0}, {1}", lambda names: f"c({json.dumps(names, ensure_ascii=False)[1:-1]})"), FULL),
    "tmdb": (papers("{1} {0}", lambda names: json.dumps(objects(names)), "title,cast,year"), PLAIN),
    "movies": (papers("{1} {0}", lambda names: repr(objects(names)), "title,cast,year"), PLAIN),
    "objects": (json.dumps({"meta": {}, "results": records(lambda n: {"authors": objects(n)})}), FULL),
    "csl": (
        json.dumps(records(lambda names: {"author": list(map(name_parts, names))})),
        FULL,
    ),
    "json lines": ("\n".join(map(json.dumps, records(lambda n: {"authors": "; ".join(n), "idx": 1}))), FULL),
    "long json": (json.dumps([{"order": at, "item": good} for at, good in LINES]), BASKETS),
    "pandas": (baskets(), BASKETS),
    "pandas, no index": (baskets(index=False), BASKETS),
    "pandas, no header": (baskets(header=False), BASKETS),
    "pandas, NA": (baskets(index=False, na_rep="NA"), BASKETS),
    "pandas, all": (baskets(na_rep="nan"), BASKETS),
    "r, numbered": (baskets(index=False, header=[f"V{n + 1}" for n in range(5)], na_rep="NA"), BASKETS),
    "pandas, numbers": (
        pd.DataFrame([[1, 2, 3], [3, 4, None], [4, 5, 1]]).to_csv(),
        [[1, 2, 3], [3, 4], [4, 5, 1]],
    ),
    "one hot": (one_hot(), BASKETS),
    "one column": (table("", [[",".join(basket)] for basket in BASKETS]), BASKETS),
    "id and list": (
        table("", [[f"b{at}", ",".join(b)] for at, b in enumerate(BASKETS)], delimiter="\t"),
        BASKETS,
    ),
    "dated baskets": (table("", [[stamp(at), *basket] for at, basket in enumerate(BASKETS)]), BASKETS),
    "bakery": (
        table("Date,Time,Transaction,Item", [[*stamp(at).split(), at, g] for at, g in LINES]),
        BASKETS,
    ),
    "commas in goods": (
        table("order,item", [[at, f"{good}, best, 2 kg"] for at, good in LINES]),
        [[f"{good}, best, 2 kg" for good in basket] for basket in BASKETS],
    ),
    "rosters": ("\n\n".join(map("\n".join, PLAIN)), PLAIN),
    "headed rosters": (
        "\n\n".join(f"Team {at}:\n" + "\n".join(names) for at, names in enumerate(FULL)),
        FULL,
    ),
    "contacts": (table("", CONTACTS, delimiter="\t"), PAIRS),
    "contacts, classes": (table("", [[*one, "2BIO1", "MP*2"] for one in CONTACTS], delimiter=" "), PAIRS),
    "contacts, ticks": (table("", [[t - 1385981880, i, j] for t, i, j in CONTACTS], delimiter=" "), PAIRS),
    "contacts, header": (table("t,i,j", CONTACTS), PAIRS),
    "contacts, time last": (table("", [[i, j, t] for t, i, j in CONTACTS], delimiter=" "), PAIRS),
}
REFUSED = {
    "online retail": (
        table(
            "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country",
            [
                [536365 + at, 85000 + GOODS.index(g), g, 1 + at % 5, stamp(at), 2.55, 17850 + at % 9, "UK"]
                for at, g in LINES
            ],
        ),
        [[85000 + GOODS.index(good) for good in basket] for basket in BASKETS],
    ),
    "groceries": (
        table(
            "Member_number,Date,itemDescription",
            RANDOM.sample([[1800 + at % 10, f"{1 + at // 10:02}-07-2015", g] for at, g in LINES], len(LINES)),
        ),
        BASKETS,
    ),
    "till": (table("", [[*stamp(at).split(), at, good, "2.50"] for at, good in LINES]), BASKETS),
    "till, german": (table("Bon Nr;Artikel;Preis", [[f"{at};{g};2.5"] for at, g in LINES]), BASKETS),
    "wrong guess": (table("order_id,customer,what", [[at, at % 7, good] for at, good in LINES]), BASKETS),
    "committees": (
        table(
            "committee,session,first,middle,badge",
            [
                [at, n, PEOPLE[k][1], PEOPLE[k % 2][1], k]
                for at in range(9)
                for n in (1, 2)
                for k in SEATS[at]
            ],
        ),
        SEATS * 2,
    ),
    "two lists": (
        table("Ref,Topics,Written by (people)", [[at, "a;b", "; ".join(n)] for at, n in enumerate(FULL)]),
        FULL,
    ),
}


def as_sets(edges):
    return sorted(sorted(map(str, edge)) for edge in edges if len(edge) > 1)


@pytest.mark.parametrize("name", READ)
def test_with_no_options(read, name):
    text, edges = READ[name]
    assert as_sets(read(text, "export").edges) == as_sets(edges)


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_ends_with_a_command_that_works(refusal, name):
    text, edges = REFUSED[name]
    _, _, path, *flags = shlex.split(refusal(text, "my export.csv").rpartition("reading is: ")[2])
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    assert as_sets(hm.read(path, **options).edges) == as_sets(edges)


@pytest.mark.parametrize(
    "name", ["scopus", "wos, tabbed", "wos, tagged", "ris", "medline", "bibtex", "zotero"]
)
def test_by_another_field(read, name):
    assert as_sets(read(READ[name][0], "export", node="keywords").edges) == as_sets(BASKETS)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("RT Journal Article\nA1 Lee, A\nA1 Ray, B\n", "RefWorks"),
        ("#*A title\n#@Ann Lee,Bo Ray\n#t2000\n", "AMiner"),
        ("Lee, A., & Ray, B. (2001). One. Nets.\nRay, B. (2002a). Two. Nets.\n", "formatted references"),
        ("e1(a,b),\ne2(b,c).\n", "HyperBench"),
        ("a pp b\nb pp c\nc pd a\n", "SIF"),
        ("5fd5e88 Fix it\na.py\nb.py\n" * 3, "git log"),
        ("M\ta.py\nA\tb/c.py\n\n" * 3, "git log"),
        ("5fd5e88 Fix it\n3\t1\ta.py\n" * 3, "git log"),
        ('// exported\n{"a": [1, 2]}\n{"a": [2, 3]}\n', "JSON Lines"),
    ],
)
def test_known_markup_is_refused_by_name(refusal, text, name):
    assert name in refusal(text, "export")
