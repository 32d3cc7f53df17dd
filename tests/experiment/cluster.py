"""A Slurm of one node on the loopback address, with a munged and a key of its own."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import unittest
from contextlib import ExitStack, contextmanager
from pathlib import Path

from harness import PATIENCE, wait_until

PATH = f"{os.environ['PATH']}:/usr/sbin"

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
MessageTimeout=60
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=usual Nodes=node Default=YES
PartitionName=short Nodes=node
"""


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        for each in (first, second):
            each.bind(("127.0.0.1", 0))
        return first.getsockname()[1], second.getsockname()[1]


class Cluster:
    """Every Slurm program gets SLURM_CONF: without it, one would ask the network for a controller."""

    def __init__(self, folder):
        self.folder = folder
        inherited = {key: value for key, value in os.environ.items()
                     if not key.startswith(("SLURM", "SBATCH", "SQUEUE", "SCANCEL"))}
        self.environment = {**inherited, "PATH": PATH, "SLURM_CONF": str(folder / "slurm.conf")}
        self.daemons = []

    def ask(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, check=True,
                              timeout=PATIENCE).stdout

    def start(self, stack, *command):
        with open(self.folder / "log", "a") as log:
            daemon = subprocess.Popen(command, env=self.environment, cwd=self.folder, stdout=log, stderr=log)
        stack.callback(daemon.wait, PATIENCE)
        stack.callback(daemon.terminate)
        self.daemons.append(daemon)

    def wait_for(self, condition):
        wait_until(lambda: any(daemon.poll() is not None for daemon in self.daemons) or condition())
        assert all(daemon.poll() is None for daemon in self.daemons), (self.folder / "log").read_text()

    def drain(self):
        self.ask("scancel", "--me")
        self.wait_for(lambda: not self.ask("squeue", "--noheader"))


@contextmanager
def running_cluster():
    if not all(shutil.which(name, path=PATH) for name in ("munged", "slurmctld", "slurmd", "sbatch")):
        raise unittest.SkipTest("Slurm is not installed")
    host = socket.gethostname()
    if not any(line.startswith("127.0.0.1") and host in line.split()
               for line in Path("/etc/hosts").read_text().splitlines()):
        raise unittest.SkipTest("Slurm listens on the host's name, which is not 127.0.0.1 here")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(host=host.split(".")[0], ports=free_ports(), user=getpass.getuser(),
                                 folder=folder))
        cluster = Cluster(folder)
        # Newer releases set control groups up even if no plug-in uses them, and older ones lack this setting.
        if int(cluster.ask("slurmd", "-V").split()[-1].split(".")[0]) >= 24:
            (folder / "cgroup.conf").write_text("CgroupPlugin=disabled\n")
        cluster.start(stack, "munged", "--foreground", f"--socket={folder}/munge.socket",
                      "--origin=127.0.0.1",
                      *(f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")))
        cluster.wait_for((folder / "munge.pid").exists)
        cluster.start(stack, "slurmctld", "-D")
        cluster.wait_for(lambda: "Running as primary" in (folder / "log").read_text())
        cluster.start(stack, "slurmd", "-D", "-N", "node")
        cluster.wait_for(lambda: cluster.ask("sinfo", "--noheader", "--format=%T").strip() == "idle")
        stack.callback(cluster.drain)
        yield cluster
