-- One row. Each change locks it, so writers take turns, and raises it.
create table configuration_revision (
    only_row boolean primary key default true check (only_row),
    revision bigint not null
);
insert into configuration_revision (revision) values (1);

create table tenants (
    id       uuid primary key default gen_random_uuid(),
    name     text    not null unique,
    observe  boolean not null default false,
    -- The document's "defaults" section.
    defaults jsonb   not null default '{}'
);
insert into tenants (name) values ('default');

-- Shared by all tenants. A higher id is newer.
create table upstreams (
    id         bigint generated always as identity primary key,
    name       text  not null unique,
    -- The upstream as a document has it, without its key.
    body       jsonb not null,
    sealed_key bytea
);
insert into upstreams (name, body) values
    ('gemini', '{"name": "gemini", "api": "gemini", "base_url": "https://generativelanguage.googleapis.com"}'),
    ('anthropic', '{"name": "anthropic", "api": "anthropic", "base_url": "https://api.anthropic.com"}'),
    ('openai', '{"name": "openai", "api": "openai", "base_url": "https://api.openai.com/v1"}');

create table policies (
    id         bigint generated always as identity primary key,
    tenant_id  uuid   not null references tenants on delete cascade,
    name       text   not null,
    -- Lower is older, and is tried first among equals.
    age_rank   bigint not null,
    version    bigint not null,
    -- The policy as a document has it.
    body       jsonb  not null,
    unique (tenant_id, name)
);
