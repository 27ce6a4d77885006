"""The positions of the California Coroner Operations Guide, in the order of its chart, and who reports to whom."""

from collections.abc import Iterator

from coroner.codes import Labelled


class Position(Labelled):
    COMMANDER = "commander", "Incident Commander"
    DEPUTY_COMMANDER = "deputy_commander", "Deputy Incident Commander"
    INFORMATION_OFFICER = "information_officer", "Information Officer"
    LIAISON_OFFICER = "liaison_officer", "Liaison Officer"
    AGENCY_REPRESENTATIVE = "agency_representative", "Agency Representative"
    SAFETY_OFFICER = "safety_officer", "Safety Officer"
    SECURITY_OFFICER = "security_officer", "Security Officer"
    OPERATIONS_OIC = "operations_oic", "Operations Section OIC"
    MORGUE_OIC = "morgue_oic", "Morgue Branch OIC"
    RECONCILIATION = "reconciliation", "Reconciliation Specialist"
    DNA_SPECIALIST = "dna_specialist", "DNA Specialist"
    MORGUE_OPERATIONS_OIC = "morgue_operations_oic", "Morgue Operations Group OIC"
    RECEIVING = "receiving", "Receiving Specialist"
    TRACKER = "tracker", "Tracker"
    MORGUE_PHOTOGRAPHER = "morgue_photographer", "Photography Specialist"
    PRINTS = "prints", "Print I.D. Specialist"
    MORGUE_EFFECTS = "morgue_effects", "Personal Effects Specialist"
    RELEASE = "release", "Release Specialist"
    EXAMINATION_OIC = "examination_oic", "Examination Group OIC"
    RADIOLOGY = "radiology", "Radiologist"
    ANTHROPOLOGY = "anthropology", "Anthropologist"
    PATHOLOGY = "pathology", "Pathologist"
    CERTIFYING_PATHOLOGIST = "certifying_pathologist", "Certifying Pathologist"
    ODONTOLOGY = "odontology", "Odontologist"
    LABORATORY = "laboratory", "Laboratory Specialist"
    FORENSIC_ASSISTANT = "forensic_assistant", "Forensic Assistant"
    SCENE_OIC = "scene_oic", "Scene Investigation Branch OIC"
    RECOVERY = "recovery", "Search and Recovery Team"
    TRANSPORT = "transport", "Transportation"
    SCENE_PHOTOGRAPHER = "scene_photographer", "Photography and Documentation Team"
    PROPERTY = "property", "Property and Evidence Team"
    FAMILY_ASSISTANCE_OIC = "family_assistance_oic", "Family Assistance Branch OIC"
    ANTE_MORTEM_OIC = "ante_mortem_oic", "Ante-Mortem Group OIC"
    CALL_TAKER = "call_taker", "Call Taker"
    DATA_COLLECTION = "data_collection", "Data Collection Specialist"
    NOTIFICATION = "notification", "Notification Specialist"
    FAMILY_CARE_OIC = "family_care_oic", "Family Care and Communications Group OIC"
    FAMILY_LIAISON = "family_liaison", "Family Liaison"
    CHAPLAIN = "chaplain", "Chaplain"
    FAMILY_SERVICES = "family_services", "Family Services (desk, relief, first aid, lodging)"
    PEER_COUNSELLOR = "peer_counsellor", "Peer Counselor"
    PLANNING_OIC = "planning_oic", "Planning/Intelligence Section OIC"
    RESOURCES_UNIT = "resources_unit", "Resources Unit"
    CHECK_IN_RECORDER = "check_in_recorder", "Check-In Recorder"
    SITUATION_UNIT = "situation_unit", "Situation Unit"
    DISPLAY_PROCESSOR = "display_processor", "Display Processor"
    FIELD_OBSERVER = "field_observer", "Field Observer"
    WEATHER_OBSERVER = "weather_observer", "Weather Observer"
    DOCUMENTATION_UNIT = "documentation_unit", "Documentation Unit"
    DEMOBILIZATION_UNIT = "demobilization_unit", "Demobilization Unit"
    TECHNICAL_SPECIALIST = "technical_specialist", "Technical Specialist"
    LOGISTICS_OIC = "logistics_oic", "Logistics Section OIC"
    SERVICE_OIC = "service_oic", "Service Branch OIC"
    COMMUNICATIONS_UNIT = "communications_unit", "Communications Unit"
    MEDICAL_UNIT = "medical_unit", "Medical Unit"
    FOOD_UNIT = "food_unit", "Food Unit"
    SUPPORT_OIC = "support_oic", "Support Branch OIC"
    SUPPLY_UNIT = "supply_unit", "Supply Unit"
    ORDERING_MANAGER = "ordering_manager", "Ordering Manager"
    DISTRIBUTION_MANAGER = "distribution_manager", "Receiving and Distribution Manager"
    TOOL_SPECIALIST = "tool_specialist", "Tool and Equipment Specialist"
    FACILITIES_UNIT = "facilities_unit", "Facilities Unit"
    SECURITY_MANAGER = "security_manager", "Security Manager"
    BASE_MANAGER = "base_manager", "Base Manager"
    GROUND_SUPPORT = "ground_support", "Ground Support Manager"
    EQUIPMENT_MANAGER = "equipment_manager", "Equipment Manager"
    FINANCE_OIC = "finance_oic", "Finance/Administration Section OIC"
    TIME_UNIT = "time_unit", "Time Unit"
    TIME_RECORDER = "time_recorder", "Personnel Time Recorder"
    PROCUREMENT_UNIT = "procurement_unit", "Procurement Unit"
    EQUIPMENT_TIME_RECORDER = "equipment_time_recorder", "Equipment Time Recorder"
    CLAIMS_UNIT = "claims_unit", "Compensation and Claims Unit"
    INJURY_COMPENSATION = "injury_compensation", "Compensation-for-Injury Specialist"
    CLAIMS_SPECIALIST = "claims_specialist", "Claims Specialist"
    COST_UNIT = "cost_unit", "Cost Unit"

    @property
    def supervisor(self) -> "Position | None":
        return _SUPERVISORS.get(self)

    @property
    def subordinates(self) -> tuple["Position", ...]:
        return _SUBORDINATES.get(self, ())

    @property
    def part(self) -> str:
        """The section, branch or group that it belongs to, or leads."""
        leaders = (one.label for one in (self, *self.above()) if one.label.endswith(" OIC"))
        return next(leaders, "Command").removesuffix(" OIC")

    def above(self) -> Iterator["Position"]:
        """The chain of command, nearest first."""
        if self.supervisor:
            yield self.supervisor
            yield from self.supervisor.above()

    def below(self) -> Iterator["Position"]:
        for subordinate in self.subordinates:
            yield subordinate
            yield from subordinate.below()


_SUBORDINATES: dict[Position, tuple[Position, ...]] = {
    Position.COMMANDER: (
        Position.DEPUTY_COMMANDER,
        Position.INFORMATION_OFFICER,
        Position.LIAISON_OFFICER,
        Position.SAFETY_OFFICER,
        Position.SECURITY_OFFICER,
        Position.OPERATIONS_OIC,
        Position.PLANNING_OIC,
        Position.LOGISTICS_OIC,
        Position.FINANCE_OIC,
    ),
    Position.LIAISON_OFFICER: (Position.AGENCY_REPRESENTATIVE,),
    Position.OPERATIONS_OIC: (Position.MORGUE_OIC, Position.SCENE_OIC, Position.FAMILY_ASSISTANCE_OIC),
    Position.MORGUE_OIC: (
        Position.RECONCILIATION,
        Position.DNA_SPECIALIST,
        Position.MORGUE_OPERATIONS_OIC,
        Position.EXAMINATION_OIC,
    ),
    Position.MORGUE_OPERATIONS_OIC: (
        Position.RECEIVING,
        Position.MORGUE_PHOTOGRAPHER,
        Position.PRINTS,
        Position.MORGUE_EFFECTS,
        Position.RELEASE,
    ),
    Position.RECEIVING: (Position.TRACKER,),
    Position.EXAMINATION_OIC: (
        Position.RADIOLOGY,
        Position.ANTHROPOLOGY,
        Position.PATHOLOGY,
        Position.CERTIFYING_PATHOLOGIST,
        Position.ODONTOLOGY,
        Position.LABORATORY,
        Position.FORENSIC_ASSISTANT,
    ),
    Position.SCENE_OIC: (Position.RECOVERY, Position.TRANSPORT, Position.SCENE_PHOTOGRAPHER, Position.PROPERTY),
    Position.FAMILY_ASSISTANCE_OIC: (Position.ANTE_MORTEM_OIC, Position.FAMILY_CARE_OIC, Position.PEER_COUNSELLOR),
    Position.ANTE_MORTEM_OIC: (Position.CALL_TAKER, Position.DATA_COLLECTION, Position.NOTIFICATION),
    Position.FAMILY_CARE_OIC: (Position.FAMILY_LIAISON, Position.CHAPLAIN, Position.FAMILY_SERVICES),
    Position.PLANNING_OIC: (
        Position.RESOURCES_UNIT,
        Position.SITUATION_UNIT,
        Position.DOCUMENTATION_UNIT,
        Position.DEMOBILIZATION_UNIT,
        Position.TECHNICAL_SPECIALIST,
    ),
    Position.RESOURCES_UNIT: (Position.CHECK_IN_RECORDER,),
    Position.SITUATION_UNIT: (Position.DISPLAY_PROCESSOR, Position.FIELD_OBSERVER, Position.WEATHER_OBSERVER),
    Position.LOGISTICS_OIC: (Position.SERVICE_OIC, Position.SUPPORT_OIC),
    Position.SERVICE_OIC: (Position.COMMUNICATIONS_UNIT, Position.MEDICAL_UNIT, Position.FOOD_UNIT),
    Position.SUPPORT_OIC: (Position.SUPPLY_UNIT, Position.FACILITIES_UNIT, Position.GROUND_SUPPORT),
    Position.SUPPLY_UNIT: (Position.ORDERING_MANAGER, Position.DISTRIBUTION_MANAGER),
    Position.DISTRIBUTION_MANAGER: (Position.TOOL_SPECIALIST,),
    Position.FACILITIES_UNIT: (Position.SECURITY_MANAGER, Position.BASE_MANAGER),
    Position.GROUND_SUPPORT: (Position.EQUIPMENT_MANAGER,),
    Position.FINANCE_OIC: (Position.TIME_UNIT, Position.PROCUREMENT_UNIT, Position.CLAIMS_UNIT, Position.COST_UNIT),
    Position.TIME_UNIT: (Position.TIME_RECORDER,),
    Position.PROCUREMENT_UNIT: (Position.EQUIPMENT_TIME_RECORDER,),
    Position.CLAIMS_UNIT: (Position.INJURY_COMPENSATION, Position.CLAIMS_SPECIALIST),
}
_SUPERVISORS = {position: supervisor for supervisor, team in _SUBORDINATES.items() for position in team}
