-- One row for each turn that was due. Ids and names are as in events. The five texts are null where none were kept.
create table verifications (
    id               uuid             not null,
    time             timestamptz      not null,
    revision         bigint           not null,
    delay_ms         bigint           not null,
    input_tokens     bigint           not null,
    output_tokens    bigint           not null,
    verifier_version integer          not null,
    steering_version integer          not null,
    verified         boolean          not null,
    helpful          boolean,
    tenant           text collate "C" not null,
    outcome          text collate "C" not null,
    cause            text collate "C",
    detail           text             not null,
    request_id       text             not null,
    agent            text             not null,
    conversation     text             not null,
    route            text             not null,
    model            text             not null,
    provider_model   text             not null,
    verifier_model   text             not null,
    history          text,
    original         text,
    answer           text,
    note             text,
    recall           text,
    primary key (tenant, id)
);

-- An operator's note, until its conversation's next turn. A note that replaces another has a new id.
create table steering_notes (
    id           uuid        primary key,
    tenant       text        not null references tenants (name) on delete cascade,
    agent        text        not null,
    conversation text        not null,
    note         text        not null,
    author       text        not null,
    time         timestamptz not null,
    unique (tenant, agent, conversation)
);
