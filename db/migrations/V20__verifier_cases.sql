-- Turns with the verdicts that they deserve. They have their own texts, so that they outlive their verifications.
create table verifier_cases (
    id             uuid primary key,
    tenant_id      uuid        not null references tenants on delete cascade,
    -- A hash of both texts: a turn is kept once.
    fingerprint    text        not null,
    steer          boolean     not null,
    title          text        not null,
    conversation   text        not null,
    completion     text        not null,
    characters     int         not null,
    upstream       text        not null,
    verification   uuid,
    model_labelled boolean     not null,
    author         text        not null,
    created_at     timestamptz not null,
    unique (tenant_id, fingerprint)
);

-- The last score of a prompt's text, so that a draft keeps its score when it is published.
create table verifier_scores (
    tenant_id uuid        not null references tenants on delete cascade,
    text_hash text        not null,
    model     text        not null,
    correct   int         not null,
    missed    int         not null,
    needless  int         not null,
    failed    int         not null,
    time      timestamptz not null default now(),
    primary key (tenant_id, text_hash)
);

-- A tenant's draft on live traffic. It has stopped where percent is 0.
create table verifier_candidates (
    id         uuid primary key,
    tenant_id  uuid        not null unique references tenants on delete cascade,
    text       text        not null,
    percent    int         not null check (percent between 0 and 100),
    author     text        not null,
    started_at timestamptz not null
);

-- One turn that a candidate was run on. Texts are kept only where the verdicts differ.
create table verifier_comparisons (
    candidate    uuid not null references verifier_candidates on delete cascade,
    id           uuid not null,
    outcome      text not null check (outcome in ('agreed', 'candidate_steers', 'published_steers', 'failed')),
    upstream     text not null,
    conversation text,
    completion   text,
    note         text,
    primary key (candidate, id)
);
