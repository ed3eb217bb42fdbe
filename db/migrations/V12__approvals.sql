-- One row for each question to an operator. "identity" is a hash of the whole call; the texts are masked and cut.
-- "holder" is the request that waits for the row, under a lease that ends at "held_until".
create table approvals (
    id                 uuid primary key     default gen_random_uuid(),
    tenant             text        not null references tenants (name) on delete cascade,
    identity           text        not null,
    state              text        not null default 'pending' check (state in ('pending', 'approved', 'denied', 'used')),
    decided_by         text,
    time               timestamptz not null default clock_timestamp(),
    expires            timestamptz not null,
    holder             uuid,
    held_until         timestamptz not null,
    agent              text        not null,
    verified           boolean     not null,
    server             text        not null,
    model              text        not null,
    conversation       text        not null,
    tool               text        not null,
    namespace          text,
    arguments_text     text        not null,
    arguments_readable boolean     not null,
    arguments_cut      boolean     not null,
    arguments_masked   boolean     not null,
    script             text,
    script_cut         boolean     not null,
    policy             text,
    rule               text
);
create index on approvals (tenant, state);
create index on approvals (holder);

create table approval_webhooks (
    tenant     text primary key references tenants (name) on delete cascade,
    sealed_url bytea not null,
    inbox_url  text  not null,
    failure    text
);
