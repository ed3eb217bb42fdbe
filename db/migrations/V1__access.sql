create table operators (
    name               text primary key,
    role               text        not null check (role in ('viewer', 'editor', 'admin')),
    password_hash      text,
    -- For single sign-on: the issuer and the subject, with a space between them.
    identity           text unique,
    -- True until the operator has replaced a password that someone else has seen.
    password_temporary boolean     not null default false,
    -- A login holds while it carries this value.
    stamp              uuid        not null default gen_random_uuid(),
    created_at         timestamptz not null default now(),
    last_login_at      timestamptz,
    last_login_from    text,
    check ((password_hash is null) <> (identity is null))
);

-- Logins, in the shape that Spring Session expects. They are stored so that they outlive a restart.
create table spring_session (
    primary_id            char(36) primary key,
    session_id            char(36) not null unique,
    creation_time         bigint   not null,
    last_access_time      bigint   not null,
    max_inactive_interval int      not null,
    expiry_time           bigint   not null,
    principal_name        text
);
create index on spring_session (expiry_time);
create index on spring_session (principal_name);

create table spring_session_attributes (
    session_primary_id char(36) not null references spring_session on delete cascade,
    attribute_name     text     not null,
    attribute_bytes    bytea    not null,
    primary key (session_primary_id, attribute_name)
);
