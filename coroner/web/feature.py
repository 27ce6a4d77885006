from coroner.branch import Branch, Recurring
from coroner.web import templating, views

FEATURE = Branch(blueprints=(views.pages,), recurring=(Recurring(600, templating.compile_templates),))
