"""Loads a user's script and applies its functions to the samples that SimFarm sends. See Exchange.cs."""
import collections
import functools
import importlib.machinery
import itertools
import linecache
import operator
import os
import random
import signal
import site
import socket
import struct
import sys
import traceback
import types
from array import array

VALUES, NAMES, FAULT, NOTHING, NO_VALUE = range(5)
NAN = float("nan")


class WrongShape(Exception):
    pass


class Sample:
    """One replication. Its times and rows are made when they are first asked for."""

    def __init__(self, subject, columns, seed):
        self._subject, self._columns, self._times, self._rows = subject, columns, None, None
        self.settings, self.parameters, self.targets = dict(subject.settings), subject.parameters, subject.targets
        self.level, self.seed = subject.level, seed

    @property
    def times(self):
        if self._times is None:
            lower, upper, count = self._columns[:3]
            exact = list(map(operator.eq, lower, upper))
            self._times, ties = list(itertools.compress(lower, exact)), list(itertools.compress(count, exact))
            if sum(ties) > len(ties):
                self._times = [time for time, units in zip(self._times, ties) for _ in range(int(units))]
        return self._times

    @property
    def rows(self):
        if self._rows is None:
            columns = [[words[int(i)] for i in values] if words else values
                       for words, values in zip(self._subject.words, self._columns)]
            columns[2] = map(int, columns[2])
            self._rows = list(map(self._subject.row._make, zip(*columns)))
        return self._rows


class Link:
    def __init__(self, port, token):
        self.socket = socket.create_connection(("127.0.0.1", int(port)))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.input = self.socket.makefile("rb")
        self.sent_names = None
        self.socket.sendall(token.encode())

    def read(self, width):
        size = self.input.read(8)
        if len(size) < 8:
            sys.exit()
        return self.input.read(width * int(struct.unpack("d", size)[0]))

    def numbers(self):
        return array("d", self.read(8)).tolist()

    def texts(self):
        return tuple(self.read(1).decode().split("\0")[:-1])

    def send_texts(self, kind, texts):
        data = "".join(text.replace("\0", " ") + "\0" for text in texts).encode(errors="replace")
        self.socket.sendall(struct.pack("2d", kind, len(data)) + data)

    def send_values(self, kind, names=None, values=()):
        if names is not None and names != self.sent_names:
            self.send_texts(NAMES, names)
            self.sent_names = names
        self.socket.sendall(array("d", (kind, len(values), *values)).tobytes())


@functools.lru_cache(maxsize=None)
def row_type(names):
    return collections.namedtuple("Row", [name.replace("-", "_") for name in names], rename=True)


class Subject:
    """What the samples of a cell share."""

    def __init__(self, link):
        (self.function,), self.parameters, self.targets = link.texts(), link.texts(), link.texts()
        self.settings = {name: int(value) if value.is_integer() and abs(value) < 2**53 else value
                         for name, value in zip(link.texts(), link.numbers())}
        (self.level,), names = link.numbers(), link.texts()
        self.row, self.words = row_type(names), [link.texts() for _ in names]

    def samples(self, block):
        count = int(block[0])
        seeds, sizes, values = block[1:1 + count], block[1 + count:1 + 2 * count], block[1 + 2 * count:]
        start, rows = 0, len(values) // len(self.words)
        columns = [values[rows * i:rows * (i + 1)] for i in range(len(self.words))]
        for seed, size in zip(map(int, seeds), map(int, sizes)):
            yield Sample(self, [column[start:start + size] for column in columns], seed)
            start += size


def number(value):
    if isinstance(value, (str, bytes, complex)):
        raise TypeError
    return NAN if value is None else float(value)


def with_limits(name, value):
    try:
        if isinstance(value, (list, tuple)) or getattr(value, "size", 1) > 1:
            estimate, lower, upper = map(number, value)
            return estimate, lower, upper
        return number(value), NAN, NAN
    except (TypeError, ValueError):
        raise WrongShape(f"it returned {type(value).__name__} for '{name}', "
                         "and not a number or (estimate, lower, upper)") from None


def reply_to(result, subject):
    if result is None:
        return (NOTHING,)
    if isinstance(result, float) and result != result:
        return (NO_VALUE,)
    if not hasattr(result, "items"):
        raise WrongShape(f"it returned {type(result).__name__}, "
                         f"and not a dict such as {{'{subject.parameters[0]}': 1.5}}")
    items = list(result.items())
    return VALUES, [str(name) for name, _ in items], [x for item in items for x in with_limits(*item)]


def explain(error, path):
    if isinstance(error, WrongShape):
        return str(error)
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == path]
    return type(error).__name__ + (f" in line {lines[-1]}" if lines else "") + (f": {error}" if str(error) else "")


class Seeds:
    """Seeds Python's generator and numpy's. As an import hook, it catches numpy's when the script first imports it."""

    def __init__(self):
        self.seed = 0
        sys.meta_path.insert(0, self)

    def set(self, seed):
        self.seed = seed
        random.seed(seed)
        if "numpy.random" in sys.modules:
            sys.modules["numpy.random"].seed(seed)

    def find_spec(self, name, path=None, target=None):
        spec = importlib.machinery.PathFinder.find_spec(name, path) if name == "numpy.random" else None
        if spec:
            execute = spec.loader.exec_module

            def execute_and_seed(module):
                execute(module)
                module.seed(self.seed)

            spec.loader.exec_module = execute_and_seed
        return spec


def own_files(modules):
    """Those of the user, as against installed ones. SimFarm must notice when they are edited."""
    installed = tuple(os.path.join(os.path.realpath(folder), "") for folder in (
        os.path.dirname(os.__file__), os.path.dirname(os.path.realpath(os.__file__)), site.getusersitepackages(),
        *site.getsitepackages()))
    files = (getattr(module, "__dict__", {}).get("__file__") for module in modules)
    return [file for file in files
            if isinstance(file, str) and file.endswith(".py") and not os.path.realpath(file).startswith(installed)]


def load(path, text):
    sys.argv[:], sys.path[0] = [path], os.path.dirname(path)
    linecache.cache[path] = (len(text), None, text.splitlines(True), path)
    code, before = compile(text, path, "exec"), set(sys.modules)
    # Under its own name, a script such as statistics.py would hide a library.
    script = sys.modules["simfarm_script"] = types.ModuleType("simfarm_script")
    script.__file__ = path
    exec(code, vars(script))
    return vars(script), own_files(module for key, module in list(sys.modules.items())
                                   if key not in before and module is not script)


def main():
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    link = Link(*os.environ.pop("SIMFARM_EXCHANGE").split())
    path, text = link.texts()
    seeds = Seeds()
    seeds.set(0)
    try:
        names, files = load(path, text)
    except BaseException as error:
        return link.send_texts(FAULT, [explain(error, path)])
    link.send_texts(NAMES, [name for name, value in names.items() if callable(value)])
    link.send_texts(NAMES, files)
    while True:
        block = link.numbers()
        if not block:
            subject = Subject(link)
            continue
        for sample in subject.samples(block):
            seeds.set(sample.seed)
            try:
                reply = reply_to(names[subject.function](sample), subject)
            except BaseException as error:
                link.send_texts(FAULT, [explain(error, path)])
            else:
                link.send_values(*reply)


main()
