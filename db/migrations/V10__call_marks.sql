-- An operator's judgement of a call. It is apart from events, which are only ever appended to.
create table call_marks (
    tenant   text collate "C" not null,
    event_id uuid             not null,
    kind     text             not null check (kind in ('rightly_blocked', 'false_alarm')),
    note     text             not null,
    actor    text             not null,
    time     timestamptz      not null default now(),
    primary key (tenant, event_id)
);
