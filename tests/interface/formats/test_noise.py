"""Measured cells, in the forms in which people have them."""

import io
import json
import warnings

import numpy as np
import openpyxl
import pytest
from scipy import io as scipy_io
from scipy import sparse

import asymcodes as ac

COUNTS = np.array([[90, 7, 0], [12, 85, 3], [1, 20, 60]])
PAIRS = [(a, b) for a in range(3) for b in range(3) for _ in range(COUNTS[a, b])]


def lines(form, pairs=PAIRS):
    return "".join(form.format(a=a, b=b, i=i) + "\n" for i, (a, b) in enumerate(pairs))


def saved(save):
    save(stream := io.BytesIO())
    return stream.getvalue()


def workbook(stream):
    book = openpyxl.Workbook()
    for row in [["Cells after 9 h"], [], [None, "L0", "L1", "L2"]]:
        book.active.append(row)
    for level, row in enumerate(COUNTS.tolist()):
        book.active.append([f"L{level}", *row])
    book.save(stream)


FORMS = {
    "csv": "90,7,0\n12,85,3\n1,20,60\n",
    "spaces": "# after 9 hours\n90  7  0\n12 85  3\n 1 20 60",
    "windows": "\ufeffsep=;\r\n90;7;0\r\n12;85;3\r\n1;20;60\r\n",
    "savetxt": saved(lambda f: np.savetxt(f, COUNTS)),
    "header": "read 0,read 1,read 2\n90,7,0\n12,85,3\n1,20,60\n",
    "numbered header": "0,1,2\n90,7,0\n12,85,3\n1,20,60\n",
    "pandas": ",0,1,2\n0,90,7,0\n1,12,85,3\n2,1,20,60\n",
    "corner": "written\\read\t0\t1\t2\n0\t90\t7\t0\n1\t12\t85\t3\n2\t1\t20\t60\n",
    "crosstab": "read     0   1   2\nwritten\n0  90   7   0\n1  12  85   3\n2   1  20  60\n",
    "R": '"0","1","2"\n"0",90,7,0\n"1",12,85,3\n"2",1,20,60\n',
    "names": "state,ER,A,B\nER,90,7,0\nA,12,85,3\nB,1,20,60\n",
    "names in another order": "state,B,ER,A\nER,0,90,7\nA,3,12,85\nB,60,1,20\n",
    "highest first": ",L2,L1,L0\nL2,60,20,1\nL1,3,85,12\nL0,0,7,90\n",
    "labels last": "r2,r1,r0,written\n0,7,90,0\n3,85,12,1\n60,20,1,2\n",
    "notes": "written,r0,r1,r2,checked\n0,90,7,0,yes\n1,12,85,3,no\n2,1,20,60,yes\n",
    "full width": "９０,7,0\n12,85,3\n1,20,60\n",
    "from one": ",1,2,3\n1,90,7,0\n2,12,85,3\n3,1,20,60\n",
    "totals": ",0,1,2,All\n0,90,7,0,97\n1,12,85,3,100\n2,1,20,60,81\nAll,103,112,63,278\n",
    "bare totals": "90,7,0,97\n12,85,3,100\n1,20,60,81\n103,112,63,278\n",
    "markdown": "| | 0 | 1 | 2 |\n|---|---|---|---|\n| 0 | 90 | 7 | 0 |\n| 1 | 12 | 85 | 3 |\n"
    "| 2 | 1 | 20 | 60 |\n",
    "python": "array([[90,  7,  0],\n       [12, 85,  3],\n       [ 1, 20, 60]])",
    "numpy": str(COUNTS),
    "matlab": "C = [90 7 0; 12 85 3; 1 20 60];",
    "gap": "M := [ [ 90, 7, 0 ], [ 12, 85, 3 ], [ 1, 20, 60 ] ];",
    "latex": "\\begin{pmatrix} 90 & 7 & 0 \\\\ 12 & 85 & 3 \\\\ 1 & 20 & 60 \\end{pmatrix}",
    "json": json.dumps({"counts": COUNTS.tolist(), "hours": 9}),
    "npy": saved(lambda f: np.save(f, COUNTS)),
    "npz": saved(lambda f: np.savez(f, counts=COUNTS, hours=9)),
    "sparse": saved(lambda f: sparse.save_npz(f, sparse.csr_array(COUNTS))),
    "mat": saved(lambda f: scipy_io.savemat(f, {"C": COUNTS.astype(float)})),
    "mtx": saved(lambda f: scipy_io.mmwrite(f, sparse.coo_array(COUNTS))),
    "xlsx": saved(workbook),
    "utf-16": "90\t7\t0\r\n12\t85\t3\r\n1\t20\t60\r\n".encode("utf-16"),
    "pairs": lines("{a},{b}"),
    "named pairs": "written,read\n" + lines("{a},{b}"),
    "read first": "read level;written level\n" + lines("{b};{a}"),
    "pairs and more": "address,target,ohms,measured level\n" + lines("{i},{a},1.5e3,{b}"),
    "indexed pairs": ",written,read\n" + lines("{i},{a},{b}"),
    "counted pairs": "written,read,count\n"
    + "".join(f"{a},{b},{n}\n" for (a, b), n in np.ndenumerate(COUNTS) if n),
    "numbered pairs": "n,written,read\n" + lines("{i},{a},{b}"),
    **{
        names: f"{names}\n" + lines("{b},{a}")
        for names in (
            "actual,target",
            "y_pred,y_true",
            "predicted,actual",
            "actual,expected",
            "read,set",
            "read1,written",
            "level_out,level_in",
            "sensed,level",
        )
    },
    **{
        f"counted by {name}": f"written,read,{name}\n"
        + "".join(f"{a},{b},{n}\n" for (a, b), n in np.ndenumerate(COUNTS) if n)
        for name in ("n", "n_cells")
    },
    "printed pairs": "    written  read\n" + lines("{i} {a} {b}"),
    "pairs among words": "chip;site;written;read\n" + lines("die A;left;{a};{b}"),
    "long labels": "a title, 2024\n,erased state,low (1),high\nerased state,90,7,0\n"
    "low (1),12,85,3\nhigh,1,20,60\n\nMeasured in May\n",
    "octave": "# Created by Octave 7.3.0\n# name: C\n# type: int32 matrix\n# ndims: 2\n 3 3\n"
    + "".join(f" {count}\n" for count in COUNTS.T.ravel()),
    "mtx of single cells": saved(
        lambda f: scipy_io.mmwrite(f, sparse.coo_array((np.ones(len(PAIRS)), np.transpose(PAIRS))))
    ),
    "padded labels": ",L02,L01,L00\nL02,60,20,1\nL01,3,85,12\nL00,0,7,90\n",
    "split json": json.dumps(
        {"columns": [0, 1, 2], "index": [2, 1, 0], "data": COUNTS[::-1].tolist()}
    ),
    "npy pairs": saved(lambda f: np.save(f, PAIRS)),
    "npz columns": saved(
        lambda f: np.savez(f, read=np.array(PAIRS)[:, 1], written=np.array(PAIRS)[:, 0])
    ),
}


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    with warnings.catch_warnings(record=True) as remarks:
        warnings.simplefilter("always")
        noise = ac.measured_noise(io.BytesIO(data), **options)
    return noise, " ".join(str(remark.message) for remark in remarks)


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_counts_in_every_form(content):
    assert read(content)[0].counts.tolist() == COUNTS.tolist()
    assert read(content, transpose=True)[0].counts.tolist() == COUNTS.T.tolist()


@pytest.mark.parametrize("given", [COUNTS, COUNTS.tolist(), PAIRS, sparse.csr_array(COUNTS)])
def test_arrays(given):
    assert ac.measured_noise(given).counts.tolist() == COUNTS.tolist()


@pytest.mark.parametrize(
    "content",
    [
        "0.9,0.1\n0.25,0.75\n",
        "0,9;0,1\n0,25;0,75\n",
        "90%,10%\n25%,75%\n",
        "9e-1 1e-1\n.25 .75\n",
        "0.45,0.05\n0.125,0.375\n",
        "written,read,proportion\n0,0,0.45\n0,1,0.05\n1,0,0.125\n1,1,0.375\n",
    ],
)
def test_probabilities_are_exact_with_a_remark(content):
    noise, remarks = read(content)
    assert noise.counts is None
    assert np.allclose(noise.probabilities, [[0.9, 0.1], [0.25, 0.75]])
    assert "exact" in remarks


def test_a_doubtful_orientation_is_named():
    with pytest.raises(ac.InputError, match=r"columns sum to one.*transpose=True"):
        read("0.9,0.25\n0.1,0.75\n")
    assert read("0.9,0.25\n0.1,0.75\n", transpose=True)[0].error_rates.tolist() == [0.1, 0.25]
    assert "transpose=True" in read("90,25\n10,75\n")[1]
    assert "transpose=True" in read("read\\written,0,1,2\n0,9,1,0\n1,2,8,1\n2,0,1,7\n")[1]
    assert "'read_0'" in read(",a,b,c\nread_0,9,1,0\nread_1,2,8,1\nread_2,0,1,7\n")[1]
    assert "'written_0'" in read("written_0,written_1,written_2\n9,1,0\n2,8,1\n0,1,7\n")[1]
    assert "took the column 'a' for the written" in read("a,b\n" + lines("{a},{b}"))[1]


def test_data_frames():
    pd = pytest.importorskip("pandas")
    cells = pd.DataFrame(PAIRS, columns=["written", "read"])
    matrix = pd.crosstab(cells.written, cells.read)
    for frame in (cells, cells[["read", "written"]], matrix, matrix[::-1]):
        assert ac.measured_noise(frame).counts.tolist() == COUNTS.tolist()
    with pytest.warns(UserWarning, match="read/written.*transpose=True"):
        ac.measured_noise(matrix.T)
    with pytest.warns(UserWarning, match="no column for level 2"):
        assert ac.measured_noise(matrix[[0, 1]]).counts[:, :2].tolist() == COUNTS[:, :2].tolist()


def test_labels_are_not_taken_for_a_missing_column():
    noise, remarks = read("written,r0,r1\n0,9,1\n1,1,8\n2,0,3\n")
    assert noise.counts.tolist() == [[9, 1, 0], [1, 8, 0], [0, 3, 0]]
    assert "no column for level 2" in remarks


@pytest.mark.parametrize("labels", ["0 1 11 10", "00 01 11 10", "11 10 00 01", "s0 s1 s11 s10"])
def test_bit_patterns_do_not_reorder_the_levels(labels):
    counts, names = np.arange(16).reshape(4, 4) + 50 * np.eye(4, dtype=int), labels.split()
    rows = [
        ["", *names],
        *([name, *map(str, row)] for name, row in zip(names, counts, strict=True)),
    ]
    noise, remarks = read("".join(",".join(row) + "\n" for row in rows))
    assert noise.counts.tolist() == counts.tolist()
    assert "keep the file's order" in remarks


def test_levels_that_are_reordered_are_remarked_on():
    assert "order of their numbers" in read(",0,2,1\n0,9,1,0\n2,1,8,1\n1,0,1,9\n")[1]
    assert read(FORMS["highest first"])[1] == ""


@pytest.mark.parametrize(
    "text", ['"1,200",7\n12,"2,850"\n', "1 200;7\n12;2 850\n", "1'200\t7\n12\t2'850\n"]
)
def test_groups_of_thousands(text):
    assert read(text)[0].counts.tolist() == [[1200, 7], [12, 2850]]


def test_a_symmetric_matrix_market_file():
    data = saved(lambda f: scipy_io.mmwrite(f, sparse.coo_array(COUNTS + COUNTS.T)))
    assert b"symmetric" in data
    assert read(data)[0].counts.tolist() == (COUNTS + COUNTS.T).tolist()


def test_two_tables_are_never_stacked():
    text = "9 1\n2 8\n\nLater\n7 3\n4 6\n"
    with pytest.raises(ac.InputError, match=r"2 matrices.*table="):
        read(text)
    assert read(text, table=2)[0].counts.tolist() == [[7, 3], [4, 6]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("9,1,0\n0,0,0\n0,1,9\n", "level 1 was never written"),
        ("written,read\n0,0\n0,1\n2,2\n", "level 1 was never written"),
        ("9,1,0\n1,-4,0\n0,1,9\n", "line 2, column 3: -4 is negative"),
        ("9,1,0,0\n1,8,0,0\n0,1,9,0\n", "not square: it has 3 rows"),
        ("9,1,0\n1,8\n0,1,9\n", "line 2, column 3: an empty cell .this row is short"),
        ("9,1,0\n1,nan,0\n0,1,9\n", "line 2, column 3: 'nan' is not a number"),
        ("9,1,0\n1,,1\n0,1,9\n", "line 2, column 3: an empty cell"),
        ("x,7,0,0\n12,85,3,0\n1,20,60,1\n0,0,4,9\n", "line 1, column 1: 'x' is not a number"),
        (",7,0,0\n12,85,3,0\n1,20,60,1\n0,0,4,9\n", "line 1, column 1: an empty cell"),
        ("written,r0,r1,r2\n0,9,1,\n1,1,8,\n2,0,1,\n", "line 2, column 5: an empty cell"),
        ("0.5,0.1\n0.1,0.7\n", "neither whole counts nor probabilities"),
        ("written,read\n0,0\n1,1.5\n1,1\n", "line 3, column 3: 1.5 is not a level"),
        ("written,read\n0,0\n1,99999\n1,1\n", "not a level"),
        (",0,1,2\n0,9,1,\n1,1,8,1\n2,,1,9\n", "line 2, column 5: an empty cell .* write 0"),
        ("9,1,\n1,8,1\n0,1,\n", "line 1, column 3: an empty cell"),
        ("1,000\t0\n12\t988\n", "could be 1 or 1000"),
        ("n,written,read\n7,0,0\n3,1,1\n9,1,1\n", "could count cells or number them"),
        ("written,read,a,b\n0,0,9,4\n1,1,8,2\n1,0,2,1\n", "name that one 'count'"),
        ("written note read page\n0 ok 0 1\n1 1 0\n1 ok 1 0\n", "line 3.* which cell is empty"),
        ("", "empty|no rows"),
        ("no numbers here", "no rows"),
        ('{"format": "asymcodes"}', "code file"),
        (saved(lambda f: np.save(f, np.ones((300, 300)))), "limit is 256"),
        (saved(lambda f: np.save(f, np.ones((2, 2, 2)))), "rows and columns"),
        (FORMS["npy"][:-9], "short"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "binary",
)
def test_refusals(content, message):
    with pytest.raises(ac.InputError, match=message):
        read(content)


def test_a_mask_is_not_dropped():
    with pytest.raises(ac.InputError, match="masked"):
        ac.measured_noise(np.ma.masked_equal(COUNTS, 7))


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_damage_never_ends_in_a_traceback(content):
    data, rng = content.encode() if isinstance(content, str) else content, np.random.default_rng(0)
    assert read(data)[0].q == 3
    for _ in range(25):
        damaged = bytearray(data)
        damaged[rng.integers(len(data))] = rng.choice(list(b'0,;\n[]-.e "x\0'))
        try:
            noise = read(bytes(damaged[: rng.choice([len(data), rng.integers(len(data))])]))[0]
        except ac.InputError:
            continue
        assert np.allclose(noise.probabilities.sum(axis=1), 1)


@pytest.mark.parametrize("text", ["90 10; 5 95", "# cells\n90, 10; 5, 95;\n", "90,10;5,95"])
def test_rows_on_one_line(text):
    assert ac.measured_noise(io.BytesIO(text.encode())).counts.tolist() == [[90, 10], [5, 95]]


@pytest.mark.parametrize(
    "content",
    [
        '{"columns": ["written", "read", "total"], "index": [0, 1, "all"],'
        ' "data": [[0, 0, 2], [1, 0, 1], [1, 1, 1]]}',
        "   written read sum\n0  0 0 2\n1  1 0 1\n2  1 1 1\n",
        "|written|note|read|page|\n|-|-|-|-|\n|0|ok|0|1|\n|0|ok|0|1|\n|1| |1|0|\n|1|ok|0|1|\n",
        'cell,written,read\n"0, 1",0,0\n"1, 0",0,0\n1 1,1,0\n"0, 0",1,1\n',
        "written,read\n0,0\n0,0,suspect\n1,0\n1,1\n",
        "written,read,note\n0,0,\n0,0,x=[1]\n1,0,a b\n1,1,\n",
        "w,z\n0,0\n0,0\n1,0\n1,1\n",
        '[["written","read"],\n[0,0],[0,0],\n[1,0],[1,1]]',
        "\\begin{tabular}{lrr}\n & 0 & 1 \\\\\n0 & 2 & 0 \\\\\n1 & 1 & 1 \\\\\n\\end{tabular}",
        "Retention test\n2024-01-02\n2,0\n1,1\npassed\n\nsigned\n",
        "# name: chip7\n# type: SLC\n2 0\n1 1\n",
        saved(
            lambda f: scipy_io.savemat(
                f, {"written": [0, 0, 1, 1], "read": [0, 0, 0, 1], "labels": ["00", "01", "11"]}
            )
        ),
    ],
    ids=range(12),
)
def test_what_stands_beside_the_levels_does_not_shift_them(content):
    assert read(content)[0].counts.tolist() == [[2, 0], [1, 1]]
