#!/usr/bin/env python3
"""The program reads what NumPy, pandas and meshio write, and they read what it writes.

    python3 tests/cli/exchange.py build/facetry
"""
import itertools
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import meshio
import numpy as np
import pandas as pd

PROGRAM = Path(sys.argv.pop(1)).resolve()
RANDOM = np.random.default_rng(1)
POINTS = RANDOM.integers(-40, 40, (9, 3)) / 8  # exact in every type of float, and short in print
TURN = np.linalg.qr(RANDOM.normal(size=(3, 3)))[0]
BOX = np.array(list(itertools.product([1, 3], [2, 5], [-1, 3]))) @ TURN
BOX_VOLUME = 24
THIRDS = "x >= 0\ny >= 0\nz >= 0\n3 x + 3 y + 3 z <= 1\n"


def run(*flags):
    done = subprocess.run([PROGRAM, "-q", *flags], capture_output=True, text=True)
    if done.returncode != 0:
        raise ValueError(done.stderr)
    return done.stdout


def points_in(name):
    return np.array(json.loads(run(name, "--no-convert", "--to", "json"))["V"], dtype=float)


def row_set(rows):
    return {tuple(row) for row in rows}


class Exchange(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def test_numpy_arrays_are_read(self):
        for kind, order in itertools.product(["<f8", ">f8", "<f4", "<f2", "<i8", ">i2", "u1", "?"], "CF"):
            with self.subTest(kind=kind, order=order):
                array = np.array(8 * abs(POINTS), dtype=kind, order=order)
                np.save("a.npy", array)
                np.testing.assert_array_equal(points_in("a.npy"), array)

    def test_numpy_text_is_read(self):
        for options in [{}, {"delimiter": ",", "header": "x,y,z"}, {"fmt": "%8.3f", "header": "a cloud"}]:
            np.savetxt("a.txt", POINTS, **options)
            np.testing.assert_array_equal(points_in("a.txt"), POINTS)
        wide = np.tile(POINTS, 7)
        for array, spell in itertools.product([POINTS, POINTS.astype("f4"), wide], [str, repr, lambda a: str(a.tolist())]):
            with self.subTest(text=spell(array)):
                Path("a.txt").write_text(spell(array))
                np.testing.assert_array_equal(points_in("a.txt"), array)

    def test_numpy_files_that_cannot_be_read_are_named(self):
        np.savez("a.npz", POINTS)
        self.assertRaisesRegex(ValueError, r"\.npz.*np\.save", run, "a.npz")
        Path("a.txt").write_text(repr(np.ones((2000, 3))))
        self.assertRaisesRegex(ValueError, "shortened", run, "a.txt")

    def test_float32_keeps_the_facets_whole(self):
        np.save("a.npy", BOX.astype("f4"))
        np.save("b.npy", BOX.astype("f4").astype("f8"))
        np.savetxt("c.txt", BOX.astype("f4"))
        pd.DataFrame(BOX.astype("f4"), columns=list("xyz")).to_csv("d.csv")
        for name in ["a.npy", "b.npy", "c.txt", "d.csv"]:
            self.assertEqual(run(name, "--count"), "6\n", name)

    def test_pandas_frames_are_read(self):
        named = pd.DataFrame(POINTS, columns=list("xyz"))
        named.to_csv("a.csv")
        frames = [named, pd.DataFrame(POINTS), pd.read_csv("a.csv"), named.reset_index(), named.assign(site="a b"),
                  named.set_index(pd.date_range("2031-01-01", periods=len(POINTS))), named.set_index(named.index[::-1])]
        layouts = [{}, {"index": False}, {"sep": "\t"}, {"sep": ";", "decimal": ","}, {"encoding": "utf-16"}]
        for (k, frame), options in itertools.product(enumerate(frames), layouts):
            with self.subTest(frame=k, **options):
                frame.to_csv("a.csv", **options)
                np.testing.assert_array_equal(points_in("a.csv"), POINTS)
        for text in [str(named), str(pd.DataFrame(POINTS)), named.to_json(orient="values")]:
            Path("a.txt").write_text(text)
            np.testing.assert_array_equal(points_in("a.txt"), POINTS)

    def test_meshio_meshes_are_read(self):
        cells = [("triangle", np.arange(9, dtype="i4").reshape(3, 3))]
        forms = [("a.off", {}), ("a.obj", {})] + [(n, {"binary": b}) for n in ["a.stl", "a.ply"] for b in [False, True]]
        for (name, options), kind in itertools.product(forms, ["f4", "f8"]):
            with self.subTest(name=name, kind=kind, **options):
                data = {"heat": np.arange(9.0)} if name == "a.ply" else {}
                meshio.write(name, meshio.Mesh(POINTS.astype(kind), cells, point_data=data), **options)
                np.testing.assert_array_equal(points_in(name), POINTS)

    def test_numpy_and_pandas_read_our_points(self):
        Path("in.txt").write_text(THIRDS)
        expected = row_set(np.vstack([np.zeros(3), np.eye(3) / 3]))
        for name in ["a.npy", "a.table", "a.csv"]:
            run("in.txt", "--floats", "-o", name)
        self.assertEqual(row_set(np.load("a.npy")), expected)
        self.assertEqual(row_set(np.loadtxt("a.table")), expected)
        self.assertEqual(row_set(pd.read_csv("a.csv", float_precision="round_trip").to_numpy()), expected)

    def test_numpy_and_pandas_read_our_inequalities(self):
        np.save("in.npy", np.vstack([np.zeros(3, int), np.diag([1, 2, 2])]))
        expected = row_set([[-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [2, 1, 1, 2]])
        run("in.npy", "-o", "a.npy")
        run("in.npy", "--floats", "-o", "a.table")
        run("in.npy", "-o", "a.csv")
        self.assertEqual(row_set(np.load("a.npy")), expected)
        self.assertEqual(row_set(np.loadtxt("a.table")), expected)
        self.assertEqual(row_set(pd.read_csv("a.csv").drop(columns="relation").to_numpy()), expected)

    def test_meshio_reads_our_meshes_as_closed_surfaces(self):
        np.save("in.npy", BOX)
        for kind in ["stl", "stl-binary", "ply", "ply-binary", "obj", "off"]:
            with self.subTest(kind=kind):
                name = "a." + kind[:3]
                run("in.npy", "--triangulate", "--to", kind, "-o", name)
                mesh = meshio.read(name)
                triangles = mesh.cells_dict["triangle"]
                edges = row_set(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
                self.assertEqual(len(edges), 36)
                self.assertEqual(edges, {(b, a) for a, b in edges})
                self.assertAlmostEqual(np.linalg.det(mesh.points[triangles]).sum() / 6, BOX_VOLUME, places=4)


unittest.main()
