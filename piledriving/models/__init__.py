"""The stored data. Only services write to it."""

from piledriving.models.cutoffs import StateCutoff as StateCutoff
from piledriving.models.cutoffs import StockPiece as StockPiece
from piledriving.models.equipment import Hammer as Hammer
from piledriving.models.equipment import PileType as PileType
from piledriving.models.foundations import Foundation as Foundation
from piledriving.models.foundations import Welder as Welder
from piledriving.models.history import Change as Change
from piledriving.models.history import Via as Via
from piledriving.models.people import User as User
from piledriving.models.piles import Attachment as Attachment
from piledriving.models.piles import Pile as Pile
from piledriving.models.piles import TestPile as TestPile
from piledriving.models.projects import Membership as Membership
from piledriving.models.projects import Project as Project
from piledriving.models.projects import Role as Role
from piledriving.models.projects import UnitPrice as UnitPrice
from piledriving.models.readings import DrivingRecord as DrivingRecord
from piledriving.models.readings import Extension as Extension
from piledriving.models.readings import Redrive as Redrive
from piledriving.models.sheets import EquipmentForm as EquipmentForm
from piledriving.models.sheets import LoadTest as LoadTest
from piledriving.models.sheets import QuantityEstimate as QuantityEstimate
