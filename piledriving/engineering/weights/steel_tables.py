"""H-pile and pipe tables from Mn/DOT's Bridge Construction Manual, figures 5-393.164."""

from collections.abc import Mapping
from typing import NamedTuple

from ..units import Units


class HSection(NamedTuple):
    """Dimensions are inches or millimeters; the weight is per foot or per meter."""

    nominal_depth: int
    unit_weight: int
    depth: float
    flange_width: float
    flange_thickness: float
    web_thickness: float

    @property
    def name(self) -> str:
        return f"HP {self.nominal_depth}x{self.unit_weight}"


class Pipe(NamedTuple):
    """Dimensions are inches or millimeters; the weight is per foot or per meter."""

    diameter: float
    wall: float
    unit_weight: float
    steel_area: float

    @property
    def name(self) -> str:
        return f"{self.diameter:g} x {self.wall:.{3 if self.wall < 1 else 2}f}"


H_SECTIONS: Mapping[Units, tuple[HSection, ...]] = {
    Units.US: (
        HSection(8, 36, 8, 8.125, 0.4375, 0.4375),
        HSection(10, 42, 9.75, 10.125, 0.4375, 0.4375),
        HSection(10, 57, 10, 10.25, 0.5625, 0.5625),
        HSection(12, 53, 11.75, 12, 0.4375, 0.4375),
        HSection(12, 63, 12, 12.125, 0.5, 0.5),
        HSection(12, 74, 12.125, 12.25, 0.625, 0.625),
        HSection(14, 73, 13.625, 14.625, 0.5, 0.5),
        HSection(14, 89, 13.875, 14.75, 0.625, 0.625),
        HSection(14, 102, 14, 14.75, 0.6875, 0.6875),
        HSection(14, 117, 14.25, 14.875, 0.8125, 0.8125),
    ),
    Units.METRIC: (
        HSection(200, 54, 204, 207, 11.3, 11.3),
        HSection(250, 62, 246, 256, 10.7, 10.5),
        HSection(250, 85, 254, 260, 14.4, 14.4),
        HSection(310, 79, 299, 306, 11.0, 11.0),
        HSection(310, 94, 303, 308, 13.1, 13.1),
        HSection(310, 110, 308, 310, 15.5, 15.4),
        HSection(360, 108, 346, 370, 12.8, 12.8),
        HSection(360, 132, 351, 373, 15.6, 15.6),
        HSection(360, 152, 356, 376, 17.9, 17.9),
        HSection(360, 174, 361, 378, 20.4, 20.4),
    ),
}

PIPES: Mapping[Units, tuple[Pipe, ...]] = {
    Units.US: (
        Pipe(10, 0.141, 14.81, 4.367),
        Pipe(10, 0.172, 18.04, 5.311),
        Pipe(10, 0.188, 19.7, 5.795),
        Pipe(10, 0.219, 22.88, 6.73),
        Pipe(10, 0.23, 23.99, 7.059),
        Pipe(10.75, 0.141, 15.93, 4.699),
        Pipe(10.75, 0.172, 19.42, 5.716),
        Pipe(10.75, 0.188, 21.15, 6.238),
        Pipe(10.75, 0.219, 24.6, 7.245),
        Pipe(10.75, 0.23, 25.84, 7.601),
        Pipe(12, 0.188, 23.72, 6.976),
        Pipe(12, 0.219, 27.56, 8.105),
        Pipe(12, 0.23, 28.98, 8.504),
        Pipe(12, 0.25, 31.37, 9.228),
        Pipe(12, 0.281, 35.17, 10.345),
        Pipe(12, 0.312, 38.95, 11.456),
        Pipe(12, 0.375, 46.56, 13.694),
        Pipe(12.75, 0.172, 23.09, 6.797),
        Pipe(12.75, 0.188, 25.16, 7.419),
        Pipe(12.75, 0.203, 27.2, 8.005),
        Pipe(12.75, 0.219, 29.28, 8.621),
        Pipe(12.75, 0.25, 33.38, 9.818),
        Pipe(12.75, 0.281, 37.45, 11.008),
        Pipe(16, 0.219, 36.87, 10.858),
        Pipe(16, 0.23, 38.7, 11.394),
        Pipe(16, 0.25, 42.05, 12.37),
        Pipe(16, 0.281, 47.22, 13.877),
        Pipe(16, 0.312, 52.36, 15.377),
        Pipe(16, 0.375, 62.58, 18.408),
        Pipe(18, 0.25, 47.39, 13.941),
        Pipe(18, 0.281, 53.22, 15.642),
        Pipe(18, 0.312, 59.03, 17.337),
        Pipe(18, 0.344, 64.82, 19.081),
        Pipe(20, 0.25, 52.73, 15.512),
        Pipe(20, 0.281, 59.23, 17.408),
        Pipe(20, 0.312, 65.71, 19.298),
        Pipe(20, 0.375, 78.6, 23.12),
    ),
    # The manual's "310" is its name for 12 in pipe: those rows are for a true 304.8 mm.
    Units.METRIC: (
        Pipe(254, 3.58, 22.04, 2817),
        Pipe(254, 4.37, 26.85, 3426),
        Pipe(254, 4.78, 29.32, 3739),
        Pipe(254, 5.56, 34.05, 4342),
        Pipe(254, 5.84, 35.7, 4554),
        Pipe(273, 3.58, 23.71, 3032),
        Pipe(273, 4.37, 28.9, 3688),
        Pipe(273, 4.78, 31.47, 4025),
        Pipe(273, 5.56, 36.61, 4674),
        Pipe(273, 5.84, 38.45, 4904),
        Pipe(310, 4.78, 35.3, 4501),
        Pipe(310, 5.56, 41.01, 5229),
        Pipe(310, 5.84, 43.13, 5486),
        Pipe(310, 6.35, 46.68, 5954),
        Pipe(310, 7.14, 52.34, 6674),
        Pipe(310, 7.92, 57.96, 7391),
        Pipe(310, 9.52, 69.29, 8835),
        Pipe(324, 4.37, 34.36, 4385),
        Pipe(324, 4.78, 37.44, 4786),
        Pipe(324, 5.16, 40.48, 5165),
        Pipe(324, 5.56, 43.57, 5562),
        Pipe(324, 6.35, 49.67, 6334),
        Pipe(324, 7.14, 55.73, 7102),
        Pipe(406, 5.56, 54.87, 7005),
        Pipe(406, 5.84, 57.59, 7351),
        Pipe(406, 6.35, 62.58, 7981),
        Pipe(406, 7.14, 70.27, 8953),
        Pipe(406, 7.92, 77.92, 9921),
        Pipe(406, 9.53, 93.13, 11876),
        Pipe(457, 6.35, 70.52, 8994),
        Pipe(457, 7.14, 79.2, 10092),
        Pipe(457, 7.92, 87.85, 11185),
        Pipe(457, 8.74, 96.46, 12310),
        Pipe(508, 6.35, 78.47, 10008),
        Pipe(508, 7.14, 88.14, 11231),
        Pipe(508, 7.92, 97.79, 12450),
        Pipe(508, 9.53, 116.97, 14916),
    ),
}
