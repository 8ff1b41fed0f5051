"""What the benchmarks of whole processes share: the command line, the program to measure, and the stopwatch."""
import argparse
import csv
import math
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / "bench/peers"
WITHOUT_NATIVE = {"SIMFARM_NATIVE": "0"}
Cost = namedtuple("Cost", "seconds megabytes processor_seconds")


class Bench:
    def __init__(self, simfarm, folder, repeats):
        self.simfarm, self.folder, self.repeats = simfarm, folder, repeats

    def command(self, *arguments, environment=None):
        with open(self.folder / "log", "w+") as log:
            start = time.perf_counter()
            process = subprocess.Popen([*self.simfarm, *arguments], cwd=self.folder, stdout=log, stderr=log,
                                       env=os.environ | (environment or {}))
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            if status:
                log.seek(0)
                sys.exit(log.read())
        return Cost(seconds, usage.ru_maxrss * 1024 / 1e6, usage.ru_utime + usage.ru_stime)

    def run(self, text, threads=1, environment=None):
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        (self.folder / "study.yaml").write_text(text)
        return self.command("run", "study.yaml", "--out", "out", "--threads", str(threads), environment=environment)

    def run_twice_at_once(self, text):
        """Two processes of one thread share nothing but the machine, so no use of two threads can gain more than they do."""
        twins = [Bench(self.simfarm, self.folder / name, self.repeats) for name in ("left", "right")]
        for twin in twins:
            twin.folder.mkdir(exist_ok=True)
        with ThreadPoolExecutor(len(twins)) as pool:
            return max(pool.map(lambda twin: twin.run(text), twins))


def edited(text, old, new):
    if old not in text:
        sys.exit(f"The study has no '{old}'.")
    return text.replace(old, new)


def peer(command, replications):
    """A peer prints its mean estimate first and its time in nanoseconds last."""
    words = subprocess.run([*command, str(replications)], check=True, capture_output=True, text=True).stdout.split()
    return float(words[0]), float(words[-1])


def agreement(bench, target, mean, replications):
    """The distance between a peer's mean estimate and ours, in standard errors of the difference."""
    with open(bench.folder / "out/summary.csv", newline="") as summary:
        ours = next(row for row in csv.DictReader(summary) if row["target"] == target and row["mean"])
    z = (mean - float(ours["mean"])) / (float(ours["empirical_se"]) * math.sqrt(1 / replications + 1 / int(ours["replications"])))
    if abs(z) > 4:
        sys.exit(f"The answers disagree: {mean} against our {ours['mean']}, {z:.1f} standard errors apart.")
    return f"{mean:.3f} and {float(ours['mean']):.3f}, z = {z:.1f}"


def publish(folder):
    """The same program and native builds that the tool's package holds."""
    subprocess.run(["dotnet", "publish", ROOT / "src/SimRunner", "--use-current-runtime", "-o", folder, "-v", "q"],
                   check=True, stdout=sys.stderr)
    return [str(folder / "simfarm")]


def main(description, functions):
    parts = {part.__name__: part for part in functions}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; default: all")
    parser.add_argument("--simfarm", help="the command to measure; default: this checkout, published")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        simfarm = shlex.split(arguments.simfarm) if arguments.simfarm else publish(Path(scratch, "program"))
        simfarm = [os.path.abspath(word) if os.path.isfile(word) else word for word in simfarm]
        for name in arguments.parts or parts:
            parts[name](Bench(simfarm, Path(scratch), arguments.repeats))
