create table agents (
    id        uuid primary key default gen_random_uuid(),
    tenant_id uuid    not null references tenants on delete cascade,
    name      text    not null,
    observe   boolean not null,
    xml_calls boolean not null
);
create unique index on agents (tenant_id, lower(name));

create table agent_keys (
    id         uuid primary key default gen_random_uuid(),
    agent_id   uuid        not null references agents on delete cascade,
    hash       text        not null unique,
    -- The key's first characters, to tell it from the agent's others.
    prefix     text        not null,
    created_at timestamptz not null default now()
);
create index on agent_keys (agent_id);

-- Calls are recorded under their tenant's name and outlive it, so a deleted tenant's name is never given out again.
create table retired_tenants (
    name text primary key
);
