"""Jobs on another cluster. Slurm needs a database for that, so these are stand-ins for sbatch and squeue,
which know the local cluster, north and south, and run a job only when the test says so."""

import subprocess
import sys

from harness import PATIENCE
from lab import Lab

PRELUDE = f"""#!{sys.executable}
import os, pathlib, sys
queues = pathlib.Path(__file__).parent
flags = dict(word.split("=", 1) for word in sys.argv if "=" in word)
"""

SBATCH = """
cluster = flags.get("--clusters", os.environ.get("SBATCH_CLUSTERS", "")).split(",")[-1]
with open(queues / f"queue-{cluster}", "a") as queue:
    print(7, file=queue)
print(f"7;{cluster}" if cluster else 7)
"""

SQUEUE = """
for cluster in flags.get("--clusters", "").split(","):
    if cluster not in ("", "north", "south"):
        sys.exit(1)
    if cluster:
        print("CLUSTER:", cluster)
    if (queues / f"queue-{cluster}").exists():
        print(7)
"""


class Clusters(Lab):
    def setUp(self):
        super().setUp()
        self.models(1)
        self.experiment(slurm={"tasks": 1})
        for name, body in [("sbatch", SBATCH), ("squeue", SQUEUE)]:
            self.file(f"bin/{name}", PRELUDE + body)
            (self.folder / "bin" / name).chmod(0o755)
        self.environment = {"PATH": str(self.folder / "bin")}

    def start(self, first_line, **variables):
        process = self.spawn("run", "--slurm", "x.yaml", env={**self.environment, **variables})
        self.assertIn(first_line, process.stderr.readline().decode())
        return process

    def leave(self, process):
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), 3)
        return process.stderr.read().decode()

    def finish(self, process, cluster):
        subprocess.run(["sh", self.results / "slurm/job.sh"], env={"SLURM_ARRAY_TASK_ID": "0"}, check=True,
                       stdout=subprocess.DEVNULL)
        queue = self.folder / f"bin/queue-{cluster}"
        self.assertEqual(queue.read_text(), "7\n")
        queue.unlink()
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertTrue(self.rows()[0]["ok"])
        self.assertFalse((self.results / "slurm/cluster").exists())

    def test_the_job_is_followed_to_the_cluster_that_took_it(self):
        first = self.start("submitted Slurm job 7 on cluster south\n", SBATCH_CLUSTERS="north,south")
        self.assertIn("`scancel --clusters=south --name=recount-", self.leave(first))
        self.finish(self.start("waiting for the earlier Slurm job 7\n"), "south")

    def test_as_a_flag(self):
        self.experiment(slurm={"tasks": 1, "flags": "--clusters=north"})
        self.finish(self.start("job 7 on cluster north\n", SBATCH_CLUSTERS="south"), "north")

    def test_a_job_whose_cluster_was_not_noted_is_found_by_the_variable(self):
        self.leave(self.start("submitted", SBATCH_CLUSTERS="north,south"))
        (self.results / "slurm/cluster").unlink()
        self.finish(self.start("waiting for the earlier", SBATCH_CLUSTERS="north,south"), "south")

    def test_a_cluster_that_is_gone(self):
        self.leave(self.start("submitted", SBATCH_CLUSTERS="south"))
        self.file("results/slurm/cluster", "west\n")
        self.assertRegex(self.refusal("--slurm", env=self.environment),
                         "cannot reach the cluster west.*remove results/slurm/cluster")
