-- A tenant's history. Revision numbers are shared by all tenants, so one tenant's have gaps.
create table revisions (
    tenant_id uuid        not null references tenants on delete cascade,
    revision  bigint      not null,
    time      timestamptz not null default clock_timestamp(),
    actor     text        not null,
    -- A list of {kind, name, effect}.
    changes   jsonb       not null,
    -- The tenant's export, which has no secrets. Null where it is that of the revision before.
    document  text,
    primary key (tenant_id, revision)
);
