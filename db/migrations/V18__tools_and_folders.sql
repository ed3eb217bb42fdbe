-- The document's "tools" section.
alter table tenants add column tools jsonb not null default '[]';

-- The working folder that the client stated, and the catalog's name for the client. Earlier calls have neither.
alter table events add column folder text, add column client text;
