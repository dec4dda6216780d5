-- Run once, as PostgreSQL's superuser, on a new database volume.
-- The app gets an ordinary role that owns its own database and nothing else.
\getenv password POSTGRES_PASSWORD
CREATE ROLE piledriving LOGIN PASSWORD :'password';
CREATE DATABASE piledriving OWNER piledriving;
-- With no password, the superuser can sign in only from inside the database's container.
ALTER ROLE postgres PASSWORD NULL;
