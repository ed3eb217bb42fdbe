-- A server at one address. A new address gets a new row, which takes no pins and no headers along.
create table mcp_servers (
    id             uuid primary key,
    name           text not null unique,
    settings       jsonb not null,
    sealed_headers bytea
);

-- The forms are JSON kept as text: jsonb refuses some strings that a server can send.
create table mcp_tools (
    server_id uuid not null references mcp_servers on delete cascade,
    name_hash text not null,
    pinned    text not null,
    accepted  boolean not null,
    latest    text not null,
    primary key (server_id, name_hash)
);

-- One row: the key that signs session ids on every node.
create table mcp_session_key (
    only_row boolean primary key default true check (only_row),
    key      bytea not null
);
