"""The released names of what is now in `data_forms`."""

from piledriving.models.data_forms import DataForm, DecidedDataForm
from piledriving.models.data_forms import EquipmentForm as EquipmentForm
from piledriving.models.data_forms import LoadTest as LoadTest
from piledriving.models.data_forms import QuantityEstimate as QuantityEstimate

Sheet = DataForm
DecidedSheet = DecidedDataForm
