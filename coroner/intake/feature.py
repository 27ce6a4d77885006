from coroner.branch import Branch, MenuItem, Recurring, Section
from coroner.intake import demo, list_downloads, running, service, views

FEATURE = Branch(
    blueprints=(views.pages,),
    root_blueprints=(list_downloads.hook,),
    menu=(
        MenuItem(Section.INCIDENT, "Imports", "imports.index", 60, shown_if=lambda a: bool(service.importers_of(a))),
    ),
    demo=(demo.STEP,),
    recurring=(Recurring(1, running.resume_imports, on_one_server=True),),
)
