"""python3 -m bench.fetch FOLDER [PART...]: gets the public benchmark files from their repositories."""

import argparse
import gzip
import hashlib
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

# The benchmarks read these tables. Without rows they measure time, but check no answer.
EMPTY_TABLES = {"corpus/answers.tsv": "file\tkind\tanswer\n", "hard/answers.tsv": "file\tlog10\n"}


class Failure(Exception):
    pass


@dataclass
class File:
    name: PurePosixPath
    path: str
    digest: str


@dataclass
class Repository:
    address: str
    commit: str
    licence: str
    files: list[File] = field(default_factory=list)


def read_sources(path: Path) -> list[Repository]:
    repositories: list[Repository] = []
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").splitlines(), 1):
        match line.rstrip().split("\t"):
            case [first, *_] if first.startswith("#") or not line.strip():
                pass
            case ["", name, there, digest] if repositories and not {"", ".."} & set(name.split("/")):
                repositories[-1].files.append(File(PurePosixPath(name), there, digest))
            case [address, commit, licence] if address:
                repositories.append(Repository(address, commit, licence))
            case _:
                raise Failure(f"{path}, line {number}: neither a repository nor a file below the folder")
    return repositories


def git(folder: str, *arguments: str, given: bytes = b"") -> bytes:
    environment = {key: value for key, value in os.environ.items() if key not in ("GIT_DIR", "GIT_WORK_TREE")}
    done = subprocess.run(["git", "-C", folder, *arguments], input=given, capture_output=True,
                          env={**environment, "GIT_TERMINAL_PROMPT": "0"})
    if done.returncode != 0:
        raise Failure(done.stderr.decode(errors="replace").strip())
    return done.stdout


def download(clone: str, repository: Repository, files: list[File]) -> dict[str, str]:
    """Gets one commit's tree and then only the wanted files. Returns git's id for each that is there."""
    fetch = ["-c", "fetch.negotiationAlgorithm=noop", "fetch", "--no-tags", "--filter=blob:none"]
    git(clone, "init", "--bare")
    git(clone, "remote", "add", "--", "origin", repository.address)
    git(clone, *fetch, "--depth=1", "--", "origin", repository.commit)
    listing = git(clone, "ls-tree", "-rz", "FETCH_HEAD").decode(errors="replace").split("\0")[:-1]
    tree = {path: head.split()[2] for head, path in (entry.split("\t", 1) for entry in listing)}
    wanted = {file.path: tree[file.path] for file in files if file.path in tree}
    if wanted:
        git(clone, *fetch, "--stdin", "origin", given="\n".join([*wanted.values(), ""]).encode())
    return wanted


def store(folder: Path, file: File, packed: bytes) -> bool:
    """Returns False, and writes nothing, if the content is not the one that was measured."""
    content = gzip.decompress(packed) if packed.startswith(b"\x1f\x8b") else packed
    if not hashlib.sha256(content).hexdigest().startswith(file.digest):
        return False
    target = folder / file.name
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = folder / ".unfinished"
    unfinished.write_bytes(packed if target.suffix == ".gz" else content)
    unfinished.replace(target)
    return True


def fetch_from(repository: Repository, files: list[File], folder: Path) -> list[str]:
    """Returns what went wrong."""
    with tempfile.TemporaryDirectory(prefix=".clone-", dir=folder) as clone:
        try:
            ids = download(clone, repository, files)
        except Failure as error:
            return [f"{repository.address}: {error}"]
        problems = []
        for file in files:
            if file.path not in ids:
                problems.append(f"{file.name}: {repository.address} has no {file.path}")
            elif not store(folder, file, git(clone, "cat-file", "blob", ids[file.path])):
                problems.append(f"{file.name}: the content is not the one in the list")
        return problems


def fetch(repositories: list[Repository], folder: Path, parts: list[PurePosixPath]) -> list[str]:
    for part in parts:
        if not any(file.name.is_relative_to(part) for each in repositories for file in each.files):
            raise Failure(f"the list has no file in {part}")
    problems = []
    for name, text in EMPTY_TABLES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if not (folder / name).exists():
            (folder / name).write_text(text)
    for repository in repositories:
        files = [file for file in repository.files if not (folder / file.name).exists()
                 and (not parts or any(map(file.name.is_relative_to, parts)))]
        if files:
            print(f"{len(files)} from {repository.address} (licence: {repository.licence})", flush=True)
            problems += fetch_from(repository, files, folder)
    return problems


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.fetch", description="Gets the benchmark files.")
    parser.add_argument("folder", type=Path, help="where they go; files that it has are not fetched again")
    parser.add_argument("parts", nargs="*", type=PurePosixPath, help="only these, such as corpus/fm")
    parser.add_argument("--sources", type=Path, default=Path(__file__).with_name("sources.tsv"),
                        metavar="PATH", help="the list of repositories, commits and files")
    arguments = parser.parse_args()
    if problems := fetch(read_sources(arguments.sources), arguments.folder, arguments.parts):
        raise Failure("some files are missing:\n" + "\n".join(problems))


if __name__ == "__main__":
    try:
        main()
    except (Failure, OSError) as error:
        sys.exit(f"bench.fetch: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
