"""The three public sets of the classic capacitated location-routing problem."""

from msgspec.structs import replace

from lrpbench.instance_sets.downloads.benchmark_files import BenchmarkFiles
from lrpbench.instance_sets.formats import akca_format, prodhon_format
from lrpbench.instance_sets.formats.barreto_format import read_published
from lrpbench.instance_sets.formats.number_files import Numbers
from lrpbench.instance_sets.instance_set import InstanceSet
from lrpbench.problems.sizing import Customer, Depot, Size, SizingInstance, Vehicles
from lrpbench.support.decoding import read_text

AKCA = [f"Cr{size}x5{kind}-{n}" for size in (30, 40) for kind in "ab" for n in (1, 2, 3)]

BARRETO: dict[str, tuple[str, str, int] | str] = {
    "Perl-12x2": ("Perl83", "12x2", 140),
    "Gas-21x5": ("Gaskell67", "21x5", 6000),
    "Gas-22x5": ("Gaskell67", "22x5", 4500),
    "Min-27x5": ("Min92", "27x5", 2500),
    "Gas-29x5": ("Gaskell67", "29x5", 4500),
    "Gas-32x5": ("Gaskell67", "32x5", 8000),
    "Gas-32x5b": ("Gaskell67", "32x5", 11000),
    "Gas-36x5": ("Gaskell67", "36x5", 250),
    "Chr-50x5ba": ("Ch69", "50x5", 160),
    "Chr-50x5be": "coordChrist50.dat",
    "Perl-55x15": ("Perl83", "55x15", 120),
    "Chr-75x10ba": ("Ch69", "75x10", 140),
    "Perl-85x7": ("Perl83", "85x7", 160),
    "Das-88x8": ("Daskin95", "88x8", 9_000_000),
    "Chr-100x10": ("Ch69", "100x10", 200),
    "Min-134x8": ("Min92", "134x8", 850),
    "Das-150x10": ("Daskin95", "150x10", 8_000_000),
}
"""Barreto's pair of files, and the vehicle capacity, which they do not hold; or a file in
Prodhon's format. That of Chr-50x5be has lost the first digit of eight coordinates, and the
literature treats it as an instance of its own."""

_THREE = ("1", "1b", "2", "2b", "3", "3b")
PRODHON = [
    f"Coord{size}-{variant}"
    for size, variants in [
        ("20-5", _THREE[:4]),
        ("50-5", (*_THREE[:4], "2BIS", "2bBIS", *_THREE[4:])),
        ("100-5", _THREE),
        ("100-10", _THREE),
        ("200-10", _THREE),
    ]
    for variant in variants
]


def akca(name: str, files: BenchmarkFiles) -> SizingInstance:
    path = files.path(f"lrp-instances/akca/instances/{name.removeprefix('C')}")
    return replace(akca_format.read(Numbers(path, read_text(path))), name=name)


def barreto(name: str, files: BenchmarkFiles) -> SizingInstance:
    if isinstance(source := BARRETO[name], str):
        return _in_prodhons_format(name, f"barreto/instances-prodhon-format/{source}", files)
    author, size, vehicle_capacity = source
    customers, depots = read_published(files, author, size)
    return SizingInstance(
        name=name,
        vehicles=Vehicles(float(vehicle_capacity)),
        depots=tuple(
            Depot(f"D{d.id}", d.x, d.y, (Size(d.capacity, d.opening_cost),)) for d in depots
        ),
        customers=tuple(Customer(*customer) for customer in customers),
    )


def prodhon(name: str, files: BenchmarkFiles) -> SizingInstance:
    return _in_prodhons_format(name, f"prins/instances/c{name.removeprefix('C')}.dat", files)


def _in_prodhons_format(name: str, file: str, files: BenchmarkFiles) -> SizingInstance:
    path = files.path(f"lrp-instances/{file}")
    return replace(prodhon_format.read(Numbers(path, read_text(path))), name=name)


SETS = [
    InstanceSet("akca", "sizing", "Akca, Berger and Ralphs (2009)", AKCA, akca),
    InstanceSet("barreto", "sizing", "Barreto et al. (2007)", list(BARRETO), barreto),
    InstanceSet("prodhon", "sizing", "Prins, Prodhon and Wolfler Calvo (2006)", PRODHON, prodhon),
]
