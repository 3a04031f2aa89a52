"""Installing and using the project from outside its checkout."""

import tarfile
from pathlib import Path

import pytest
from tools import EXAMPLES, PROJECT, TARGET, run

USER = """fn main() -> sepgrk::Result<()> {
    let spec = sepgrk::Spec::read(std::env::args().nth(1).unwrap())?;
    println!("{}", sepgrk::solve(&spec, &sepgrk::Options::new())?.winning_pairs());
    Ok(())
}"""

# The dependencies are built already, and our own crates need not be fast here.
CRATES = ["sepgrk", *(f"sepgrk-{part}" for part in ["bdd", "game", "language", "oracle", "verify"])]
QUICK = [f"--config=profile.dev.package.{name}.opt-level=0" for name in CRATES]


@pytest.fixture(autouse=True)
def reuse_built_dependencies(monkeypatch):
    monkeypatch.setenv("CARGO_TARGET_DIR", str(TARGET))
    monkeypatch.setenv("CARGO_INCREMENTAL", "0")


def assert_installs(*source):
    run("cargo", "install", "--debug", "--locked", "--root", "installed", *QUICK, *source)
    assert run("installed/bin/sepgrk", EXAMPLES / "arbiter.sgrk") == "Realizable\n"


def test_install_from_git():
    run("git", "clone", "--quiet", PROJECT, "clone")
    run("git", "-C", "clone", "checkout", "--quiet", "-B", "main")
    assert_installs("--git", Path("clone").resolve().as_uri(), "sepgrk")


def test_the_packages_install_and_serve_another_crate():
    manifest = PROJECT / "Cargo.toml"
    run(
        "cargo",
        "package",
        "--workspace",
        "--exclude=sepgrk-python",
        "--no-verify",
        "--allow-dirty",
        "--manifest-path",
        manifest,
    )
    for package in (TARGET / "package").glob("*.crate"):
        with tarfile.open(package) as archive:
            archive.extractall()
    [main] = Path.cwd().glob("sepgrk-[0-9]*")
    # The other packages stand in for their entries in the registry.
    others = {path.name.rpartition("-")[0]: path for path in Path.cwd().glob("sepgrk-[a-z]*")}
    assert len(others) == 5
    patches = "".join(f'{name}.path = "{path}"\n' for name, path in others.items())
    Path(".cargo").mkdir()
    Path(".cargo/config.toml").write_text(f"[patch.crates-io]\n{patches}")
    run("cargo", "update", "--workspace", "--manifest-path", main / "Cargo.toml")
    assert_installs("--path", main)

    run("cargo", "new", "--vcs", "none", "user")
    profile = manifest.read_text().partition("[profile.dev]")[2].partition("[profile.release]")[0]
    with Path("user/Cargo.toml").open("a") as file:
        file.write(f'sepgrk.path = "{main}"\n\n[profile.dev]{profile}')
    Path("user/Cargo.lock").write_text((main / "Cargo.lock").read_text())
    Path("user/src/main.rs").write_text(USER)
    command = ["cargo", "run", "--quiet", *QUICK, "--manifest-path", "user/Cargo.toml"]
    assert run(*command, EXAMPLES / "arbiter.sgrk") == "12\n"
