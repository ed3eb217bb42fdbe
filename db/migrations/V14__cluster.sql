-- A number for each table that nodes keep in memory. A node reads the table again when its number moves.
create table table_versions (
    name    text primary key,
    version bigint not null default 0
);
insert into table_versions (name) values ('configuration_revision'), ('mcp_tools'), ('steering_notes');

create function announce_change() returns trigger language plpgsql as $$
begin
    update table_versions set version = version + 1 where name = tg_table_name;
    notify toolgate;
    return null;
end $$;

create trigger announce after update on configuration_revision execute function announce_change();
-- Pins are deleted only with their server, which is a change of configuration.
create trigger announce after insert or update on mcp_tools execute function announce_change();
create trigger announce after insert or update or delete on steering_notes execute function announce_change();

-- What all nodes have counted for calls_above and for rate limits.
create table tallies (
    name_hash bytea  not null,
    slot      bigint not null,
    counter   text   not null,
    name      text   not null,
    amount    bigint not null,
    -- The latest addition to the amount.
    added     bigint not null,
    -- In milliseconds since 1970.
    expires   bigint not null,
    round     bigint not null,
    primary key (name_hash, slot)
);
create index on tallies (round);

-- One row. Each write of tallies raises it, so rounds commit in order and a reader misses none.
create table tally_round (
    only_row boolean primary key default true check (only_row),
    round    bigint not null
);
insert into tally_round (round) values (0);

-- The last batch of each running node, so that one whose answer was lost is not added twice.
create table tally_writers (
    id    uuid primary key,
    batch bigint      not null,
    time  timestamptz not null default now()
);
