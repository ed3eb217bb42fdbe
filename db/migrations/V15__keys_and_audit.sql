create table admin_keys (
    id           uuid primary key     default gen_random_uuid(),
    name         text        not null unique,
    role         text        not null check (role in ('viewer', 'editor', 'admin')),
    key_hash     text        not null unique,
    prefix       text        not null,
    created_by   text        not null,
    created_at   timestamptz not null default now(),
    last_used_at timestamptz
);

-- The value of TOOLGATE_ADMIN_PASSWORD that was last applied.
create table applied_admin_password (
    only_row      boolean primary key default true check (only_row),
    password_hash text not null
);

-- Tries of a password that failed or are under way. An empty name or network stands for all.
create table login_attempts (
    name_hash text        not null,
    network   text        not null,
    attempts  bigint      not null,
    expires   timestamptz not null,
    primary key (name_hash, network)
);
create index on login_attempts (expires);

create table audit_log (
    id      bigint generated always as identity primary key,
    time    timestamptz not null default clock_timestamp(),
    event   text        not null,
    actor   text,
    address text,
    tenant  text,
    detail  text        not null
);
create index on audit_log (event, id);
create index on audit_log (actor, id);
