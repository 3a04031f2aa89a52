import pytest

import sepgrk

HARD = "spec Hard env Int(0..65535)[2] n; sys Int(0..4294836225) p; gar G p = n.prod;"


@pytest.fixture
def project(request):
    return request.path.parents[3]


@pytest.fixture
def tank(project):
    return sepgrk.solve(sepgrk.Spec.read(project / "examples/tank/tank.spectra"))


@pytest.fixture
def hard():
    return sepgrk.Spec.parse(HARD)
