from coroner.finance.money import Quantity
from coroner.forms.fields import Choice, LongText, Text, Whole
from coroner.forms.schema import FormSchema
from coroner.logistics.food.models import Diners
from coroner.planning.models import OperationalPeriod
from coroner.planning.periods import period_options
from coroner.registers.links import PlaceChoice, RecordChoice


class PeriodSchema(FormSchema):
    period_id = Choice("Period", period_options, required=True, hint="Planning starts each period")


class MealPlanSchema(FormSchema):
    place_id = PlaceChoice("Site", required=True)
    period_id = RecordChoice("Period", OperationalPeriod, required=True)
    extra_staff = Whole("Staff not checked in", most=10**4, hint="Those checked in at the site are counted for you")
    families = Whole("Family members", most=10**5)
    meals_each = Whole("Meals for each person", most=100, hint="Leave empty to go by the period's length")
    litres_each = Quantity("Liters of water for each person", most=500, hint="Leave empty for a quarter liter an hour")
    menu = LongText("Menu and how it is served", longest=1000)


class DietSchema(FormSchema):
    diet = Text("Diet", required=True, longest=60, hint="Like vegetarian, halal or no nuts. Give no names.")
    place_id = PlaceChoice("Site", required=True)
    diners = Choice("For", Diners, required=True)
    people = Whole("People", required=True, most=10**4)
