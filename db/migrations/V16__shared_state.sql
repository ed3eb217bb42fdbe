-- An upstream's stored headers, sealed like its key.
alter table upstreams add column sealed_headers bytea;

-- Small values that all nodes share, such as where a stored response was made. Names and values are JSON kept as text,
-- and are indexed by their hashes, since clients choose them.
create table shared_state (
    key_hash   bytea  not null,
    field_hash bytea  not null,
    tenant     text   not null,
    name       text   not null,
    field      text   not null,
    value      text   not null,
    -- In microseconds since 1970. Of two values, the later stays.
    stamp      bigint not null,
    writer     uuid   not null,
    round      bigint not null,
    primary key (key_hash, field_hash)
);
create index on shared_state (round);

-- One row. Each write of shared_state raises it, so rounds commit in order and a reader misses none.
create table shared_state_round (
    only_row boolean primary key default true check (only_row),
    round    bigint not null
);
insert into shared_state_round (round) values (0);
