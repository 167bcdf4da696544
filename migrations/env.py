"""Run by Alembic, inside the transaction that ``store.revisions.upgrade`` has begun."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True, render_as_batch=True)
context.run_migrations()
