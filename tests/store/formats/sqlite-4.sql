PRAGMA application_id = 1095910226;
PRAGMA user_version = 4;
BEGIN TRANSACTION;
CREATE TABLE documents (
    job INTEGER NOT NULL REFERENCES jobs (number) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (job, kind)
);
INSERT INTO "documents" VALUES(1,'instance','{
  "name": "Riverside",
  "meta": {"about": "Refuse collection in an invented village, in metres, seconds and kilograms."},
  "nodes": [
    {"id": "yard", "lon": 15.596, "lat": 48.41},
    {"id": "market", "lon": 15.6, "lat": 48.4102},
    {"id": "church", "lon": 15.6003, "lat": 48.4121},
    {"id": "school", "lon": 15.6038, "lat": 48.4124},
    {"id": "bridge", "lon": 15.6036, "lat": 48.4101},
    {"id": "mill", "lon": 15.6071, "lat": 48.4098},
    {"id": "orchard", "lon": 15.6074, "lat": 48.412},
    {"id": "ferry", "lon": 15.6033, "lat": 48.4083},
    {"id": "works", "lon": 15.6108, "lat": 48.4094}
  ],
  "links": [
    {"id": "depot-road", "name": "Depot Road", "from": "yard", "to": "market", "cost": 296, "time": 37},
    {"id": "high-1", "name": "High Street", "from": "market", "to": "bridge", "cost": 266, "time": 33, "service_time": 532, "demand": 620},
    {"id": "high-2", "name": "High Street", "from": "bridge", "to": "mill", "cost": 260, "time": 32, "service_time": 520, "demand": 540},
    {"id": "church-lane", "name": "Church Lane", "from": "market", "to": "church", "oneway": true, "cost": 212, "time": 26, "service_time": 424, "demand": 310},
    {"id": "school-1", "name": "School Street", "from": "church", "to": "school", "cost": 260, "time": 32, "service_time": 520, "demand": 450},
    {"id": "school-2", "name": "School Street", "from": "school", "to": "orchard", "cost": 269, "time": 34, "service_time": 538, "demand": 380},
    {"id": "baker", "name": "Baker Street", "from": "bridge", "to": "school", "cost": 256, "time": 32, "service_time": 512, "demand": 420},
    {"id": "orchard-way", "name": "Orchard Way", "from": "orchard", "to": "mill", "cost": 246, "time": 31, "service_time": 492, "demand": 290},
    {"id": "ferry-close", "name": "Ferry Close", "from": "bridge", "to": "ferry", "cost": 201, "time": 25, "service_time": 402, "demand": 180},
    {"id": "works-road", "name": "Works Road", "from": "mill", "to": "works", "cost": 277, "time": 35}
  ],
  "stops": [
    {"id": "school-bins", "node": "school", "demand": 240, "service_time": 180}
  ],
  "depots": [
    {"id": "yard", "node": "yard"}
  ],
  "facilities": [
    {"id": "tip", "node": "works", "time": 600}
  ],
  "vehicles": [
    {"id": "truck", "count": 2, "capacity": 2000, "max_duration": 3600}
  ]
}
');
INSERT INTO "documents" VALUES(1,'settings','{"max_iterations":300}');
INSERT INTO "documents" VALUES(1,'warnings','[]
');
INSERT INTO "documents" VALUES(1,'solution','{
  "cost": 5771,
  "lower_bound": 5721,
  "gap": 0.00873974,
  "optimal": false,
  "service_cost": 1970,
  "deadhead_cost": 3801,
  "facility_cost": 0,
  "fixed_cost": 0,
  "penalty_cost": 0,
  "duration": 5795,
  "longest_duration": 3212,
  "duration_spread": 629,
  "overlap": 1.692,
  "task_distance": 151.9,
  "complete": true,
  "final": true,
  "solver": "auto",
  "seed": 1,
  "iterations": 300,
  "routes": [
    {
      "vehicle": "truck",
      "depot": "yard",
      "cost": 3062,
      "start_time": 0,
      "duration": 3212,
      "load": 1900,
      "steps": [
        {"type": "drive", "link": "depot-road", "from": "yard", "to": "market", "time": 0, "load": 0},
        {"type": "serve", "link": "church-lane", "from": "market", "to": "church", "time": 37, "load": 310},
        {"type": "serve", "link": "school-1", "from": "church", "to": "school", "time": 461, "load": 760},
        {"type": "serve", "link": "baker", "from": "school", "to": "bridge", "time": 981, "load": 1180},
        {"type": "serve", "link": "ferry-close", "from": "bridge", "to": "ferry", "time": 1493, "load": 1360},
        {"type": "drive", "link": "ferry-close", "from": "ferry", "to": "bridge", "time": 1895, "load": 1360},
        {"type": "serve", "link": "high-2", "from": "bridge", "to": "mill", "time": 1920, "load": 1900},
        {"type": "drive", "link": "works-road", "from": "mill", "to": "works", "time": 2440, "load": 1900},
        {"type": "facility", "facility": "tip", "node": "works", "time": 2475, "load": 0},
        {"type": "drive", "link": "works-road", "from": "works", "to": "mill", "time": 3075, "load": 0},
        {"type": "drive", "link": "high-2", "from": "mill", "to": "bridge", "time": 3110, "load": 0},
        {"type": "drive", "link": "high-1", "from": "bridge", "to": "market", "time": 3142, "load": 0},
        {"type": "drive", "link": "depot-road", "from": "market", "to": "yard", "time": 3175, "load": 0}
      ]
    },
    {
      "vehicle": "truck",
      "depot": "yard",
      "cost": 2709,
      "start_time": 0,
      "duration": 2583,
      "load": 1530,
      "steps": [
        {"type": "drive", "link": "depot-road", "from": "yard", "to": "market", "time": 0, "load": 0},
        {"type": "serve", "link": "high-1", "from": "market", "to": "bridge", "time": 37, "load": 620},
        {"type": "drive", "link": "baker", "from": "bridge", "to": "school", "time": 569, "load": 620},
        {"type": "stop", "stop": "school-bins", "node": "school", "time": 601, "load": 860},
        {"type": "serve", "link": "school-2", "from": "school", "to": "orchard", "time": 781, "load": 1240},
        {"type": "serve", "link": "orchard-way", "from": "orchard", "to": "mill", "time": 1319, "load": 1530},
        {"type": "drive", "link": "works-road", "from": "mill", "to": "works", "time": 1811, "load": 1530},
        {"type": "facility", "facility": "tip", "node": "works", "time": 1846, "load": 0},
        {"type": "drive", "link": "works-road", "from": "works", "to": "mill", "time": 2446, "load": 0},
        {"type": "drive", "link": "high-2", "from": "mill", "to": "bridge", "time": 2481, "load": 0},
        {"type": "drive", "link": "high-1", "from": "bridge", "to": "market", "time": 2513, "load": 0},
        {"type": "drive", "link": "depot-road", "from": "market", "to": "yard", "time": 2546, "load": 0}
      ]
    }
  ],
  "unserved": [],
  "warnings": []
}
');
INSERT INTO "documents" VALUES(2,'instance','{
  "name": "Riverside",
  "meta": {"about": "Refuse collection in an invented village, in metres, seconds and kilograms."},
  "nodes": [
    {"id": "yard", "lon": 15.596, "lat": 48.41},
    {"id": "market", "lon": 15.6, "lat": 48.4102},
    {"id": "church", "lon": 15.6003, "lat": 48.4121},
    {"id": "school", "lon": 15.6038, "lat": 48.4124},
    {"id": "bridge", "lon": 15.6036, "lat": 48.4101},
    {"id": "mill", "lon": 15.6071, "lat": 48.4098},
    {"id": "orchard", "lon": 15.6074, "lat": 48.412},
    {"id": "ferry", "lon": 15.6033, "lat": 48.4083},
    {"id": "works", "lon": 15.6108, "lat": 48.4094}
  ],
  "links": [
    {"id": "depot-road", "name": "Depot Road", "from": "yard", "to": "market", "cost": 296, "time": 37},
    {"id": "high-1", "name": "High Street", "from": "market", "to": "bridge", "cost": 266, "time": 33, "service_time": 532, "demand": 620},
    {"id": "high-2", "name": "High Street", "from": "bridge", "to": "mill", "cost": 260, "time": 32, "service_time": 520, "demand": 540},
    {"id": "church-lane", "name": "Church Lane", "from": "market", "to": "church", "oneway": true, "cost": 212, "time": 26, "service_time": 424, "demand": 310},
    {"id": "school-1", "name": "School Street", "from": "church", "to": "school", "cost": 260, "time": 32, "service_time": 520, "demand": 450},
    {"id": "school-2", "name": "School Street", "from": "school", "to": "orchard", "cost": 269, "time": 34, "service_time": 538, "demand": 380},
    {"id": "baker", "name": "Baker Street", "from": "bridge", "to": "school", "cost": 256, "time": 32, "service_time": 512, "demand": 420},
    {"id": "orchard-way", "name": "Orchard Way", "from": "orchard", "to": "mill", "cost": 246, "time": 31, "service_time": 492, "demand": 290},
    {"id": "ferry-close", "name": "Ferry Close", "from": "bridge", "to": "ferry", "cost": 201, "time": 25, "service_time": 402, "demand": 180},
    {"id": "works-road", "name": "Works Road", "from": "mill", "to": "works", "cost": 277, "time": 35}
  ],
  "stops": [
    {"id": "school-bins", "node": "school", "demand": 240, "service_time": 180}
  ],
  "depots": [
    {"id": "yard", "node": "yard"}
  ],
  "facilities": [
    {"id": "tip", "node": "works", "time": 600}
  ],
  "vehicles": [
    {"id": "truck", "count": 2, "capacity": 2000, "max_duration": 3600}
  ]
}
');
INSERT INTO "documents" VALUES(2,'settings','{"bound":false,"time_limit":1.0}');
INSERT INTO "documents" VALUES(2,'warnings','[]
');
INSERT INTO "documents" VALUES(3,'instance','{
  "name": "Riverside",
  "meta": {"about": "Refuse collection in an invented village, in metres, seconds and kilograms."},
  "nodes": [
    {"id": "yard", "lon": 15.596, "lat": 48.41},
    {"id": "market", "lon": 15.6, "lat": 48.4102},
    {"id": "church", "lon": 15.6003, "lat": 48.4121},
    {"id": "school", "lon": 15.6038, "lat": 48.4124},
    {"id": "bridge", "lon": 15.6036, "lat": 48.4101},
    {"id": "mill", "lon": 15.6071, "lat": 48.4098},
    {"id": "orchard", "lon": 15.6074, "lat": 48.412},
    {"id": "ferry", "lon": 15.6033, "lat": 48.4083},
    {"id": "works", "lon": 15.6108, "lat": 48.4094}
  ],
  "links": [
    {"id": "depot-road", "name": "Depot Road", "from": "yard", "to": "market", "cost": 296, "time": 37},
    {"id": "high-1", "name": "High Street", "from": "market", "to": "bridge", "cost": 266, "time": 33, "service_time": 532, "demand": 620},
    {"id": "high-2", "name": "High Street", "from": "bridge", "to": "mill", "cost": 260, "time": 32, "service_time": 520, "demand": 540},
    {"id": "church-lane", "name": "Church Lane", "from": "market", "to": "church", "oneway": true, "cost": 212, "time": 26, "service_time": 424, "demand": 310},
    {"id": "school-1", "name": "School Street", "from": "church", "to": "school", "cost": 260, "time": 32, "service_time": 520, "demand": 450},
    {"id": "school-2", "name": "School Street", "from": "school", "to": "orchard", "cost": 269, "time": 34, "service_time": 538, "demand": 380},
    {"id": "baker", "name": "Baker Street", "from": "bridge", "to": "school", "cost": 256, "time": 32, "service_time": 512, "demand": 420},
    {"id": "orchard-way", "name": "Orchard Way", "from": "orchard", "to": "mill", "cost": 246, "time": 31, "service_time": 492, "demand": 290},
    {"id": "ferry-close", "name": "Ferry Close", "from": "bridge", "to": "ferry", "cost": 201, "time": 25, "service_time": 402, "demand": 180},
    {"id": "works-road", "name": "Works Road", "from": "mill", "to": "works", "cost": 277, "time": 35}
  ],
  "stops": [
    {"id": "school-bins", "node": "school", "demand": 240, "service_time": 180}
  ],
  "depots": [
    {"id": "yard", "node": "yard"}
  ],
  "facilities": [
    {"id": "tip", "node": "works", "time": 600}
  ],
  "vehicles": [
    {"id": "truck", "count": 2, "capacity": 2000, "max_duration": 3600}
  ]
}
');
INSERT INTO "documents" VALUES(3,'settings','{"max_iterations":300}');
INSERT INTO "documents" VALUES(3,'warnings','[]
');
INSERT INTO "documents" VALUES(2,'solution','{
  "cost": 6773,
  "lower_bound": null,
  "gap": null,
  "optimal": false,
  "service_cost": 1970,
  "deadhead_cost": 4803,
  "facility_cost": 0,
  "fixed_cost": 0,
  "penalty_cost": 0,
  "duration": 5918,
  "longest_duration": 3056,
  "duration_spread": 194,
  "overlap": 0.8462,
  "task_distance": 116.5,
  "complete": true,
  "final": false,
  "solver": "auto",
  "seed": 1,
  "iterations": 0,
  "routes": [
    {
      "vehicle": "truck",
      "depot": "yard",
      "cost": 3192,
      "start_time": 0,
      "duration": 2862,
      "load": 1800,
      "steps": [
        {"type": "drive", "link": "depot-road", "from": "yard", "to": "market", "time": 0, "load": 0},
        {"type": "serve", "link": "high-1", "from": "market", "to": "bridge", "time": 37, "load": 620},
        {"type": "drive", "link": "high-1", "from": "bridge", "to": "market", "time": 569, "load": 620},
        {"type": "serve", "link": "church-lane", "from": "market", "to": "church", "time": 602, "load": 930},
        {"type": "serve", "link": "school-1", "from": "church", "to": "school", "time": 1026, "load": 1380},
        {"type": "serve", "link": "baker", "from": "school", "to": "bridge", "time": 1546, "load": 1800},
        {"type": "drive", "link": "high-2", "from": "bridge", "to": "mill", "time": 2058, "load": 1800},
        {"type": "drive", "link": "works-road", "from": "mill", "to": "works", "time": 2090, "load": 1800},
        {"type": "facility", "facility": "tip", "node": "works", "time": 2125, "load": 0},
        {"type": "drive", "link": "works-road", "from": "works", "to": "mill", "time": 2725, "load": 0},
        {"type": "drive", "link": "high-2", "from": "mill", "to": "bridge", "time": 2760, "load": 0},
        {"type": "drive", "link": "high-1", "from": "bridge", "to": "market", "time": 2792, "load": 0},
        {"type": "drive", "link": "depot-road", "from": "market", "to": "yard", "time": 2825, "load": 0}
      ]
    },
    {
      "vehicle": "truck",
      "depot": "yard",
      "cost": 3581,
      "start_time": 0,
      "duration": 3056,
      "load": 1630,
      "steps": [
        {"type": "drive", "link": "depot-road", "from": "yard", "to": "market", "time": 0, "load": 0},
        {"type": "drive", "link": "church-lane", "from": "market", "to": "church", "time": 37, "load": 0},
        {"type": "drive", "link": "school-1", "from": "church", "to": "school", "time": 63, "load": 0},
        {"type": "stop", "stop": "school-bins", "node": "school", "time": 95, "load": 240},
        {"type": "serve", "link": "school-2", "from": "school", "to": "orchard", "time": 275, "load": 620},
        {"type": "serve", "link": "orchard-way", "from": "orchard", "to": "mill", "time": 813, "load": 910},
        {"type": "drive", "link": "high-2", "from": "mill", "to": "bridge", "time": 1305, "load": 910},
        {"type": "serve", "link": "ferry-close", "from": "bridge", "to": "ferry", "time": 1337, "load": 1090},
        {"type": "drive", "link": "ferry-close", "from": "ferry", "to": "bridge", "time": 1739, "load": 1090},
        {"type": "serve", "link": "high-2", "from": "bridge", "to": "mill", "time": 1764, "load": 1630},
        {"type": "drive", "link": "works-road", "from": "mill", "to": "works", "time": 2284, "load": 1630},
        {"type": "facility", "facility": "tip", "node": "works", "time": 2319, "load": 0},
        {"type": "drive", "link": "works-road", "from": "works", "to": "mill", "time": 2919, "load": 0},
        {"type": "drive", "link": "high-2", "from": "mill", "to": "bridge", "time": 2954, "load": 0},
        {"type": "drive", "link": "high-1", "from": "bridge", "to": "market", "time": 2986, "load": 0},
        {"type": "drive", "link": "depot-road", "from": "market", "to": "yard", "time": 3019, "load": 0}
      ]
    }
  ],
  "unserved": [],
  "warnings": []
}
');
CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT, -- the order of the queue and of listings
    id TEXT NOT NULL UNIQUE,
    idempotency_key TEXT,
    status TEXT NOT NULL CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    solver TEXT NOT NULL,
    threads INTEGER NOT NULL,
    cancelling INTEGER NOT NULL DEFAULT 0,
    created_at REAL NOT NULL,
    started_at REAL,
    finished_at REAL,
    elapsed REAL NOT NULL DEFAULT 0,
    best_cost REAL,
    iterations INTEGER NOT NULL DEFAULT 0,
    error TEXT
, name TEXT, time_limit REAL, owner INTEGER NOT NULL DEFAULT 0, revision INTEGER NOT NULL DEFAULT 0, replicas INTEGER NOT NULL DEFAULT 1, successes INTEGER NOT NULL DEFAULT 0, spent INTEGER NOT NULL DEFAULT 0, holder INTEGER NOT NULL DEFAULT 0, rank_missing REAL, rank_goal REAL, rank_cost REAL, lower_bound REAL);
INSERT INTO "jobs" VALUES(1,'b2906dd8b552e2e8cb11c70a6f5a6618','first','done','auto',1,0,1.79777550843342304228e+09,1.79777550843558263783e+09,1.79777550844068694109e+09,5.22290299977612448856e-03,5771.0,300,NULL,'Riverside',NULL,0,1,1,1,300,0,0.0,0.0,5771.0,5721.0);
INSERT INTO "jobs" VALUES(2,'85668aadb92658c5ee5e8a9134aa3f9e',NULL,'running','auto',1,0,1.79777550844550728804e+09,1.7977755084466202259e+09,NULL,3.10413000079279299825e-04,6773.0,0,NULL,'Riverside',1.0,0,1,1,0,0,0,0.0,0.0,6773.0,NULL);
INSERT INTO "jobs" VALUES(3,'e847884853551fc15761aa72889e375d',NULL,'queued','auto',1,0,1.79777550844808316232e+09,NULL,NULL,0.0,NULL,0,NULL,'Riverside',NULL,0,0,1,0,0,0,NULL,NULL,NULL,NULL);
CREATE TABLE keys (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE,
    created_at REAL NOT NULL,
    revoked_at REAL
);
CREATE TABLE probe (checked_at REAL NOT NULL);
INSERT INTO "probe" VALUES(0.0);
CREATE TABLE tickets (
    job INTEGER NOT NULL REFERENCES jobs (number) ON DELETE CASCADE,
    replica INTEGER NOT NULL,
    owner INTEGER NOT NULL,
    turn INTEGER NOT NULL, -- the order of the queue; 0 after an interruption
    threads INTEGER NOT NULL,
    token INTEGER, -- of the claim, without which no worker may write; null while it waits
    lease_until REAL,
    starts INTEGER NOT NULL DEFAULT 0,
    strikes INTEGER NOT NULL DEFAULT 0, -- workers that died with it, since it last got anywhere
    elapsed REAL NOT NULL DEFAULT 0,
    iterations INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (job, replica)
);
INSERT INTO "tickets" VALUES(2,0,0,1,1,-2319516422693426907,1.79777552349764060978e+09,1,0,3.10413000079279299825e-04,0);
INSERT INTO "tickets" VALUES(3,0,0,1,1,NULL,NULL,0,0,0.0,0);
CREATE INDEX tickets_in_turn ON tickets (turn, job, replica) WHERE token IS NULL;
CREATE INDEX tickets_by_owner ON tickets (owner, turn) WHERE token IS NULL;
CREATE INDEX tickets_claimed ON tickets (token) WHERE token IS NOT NULL;
CREATE INDEX jobs_by_owner ON jobs (owner, number);
CREATE INDEX jobs_by_status ON jobs (owner, status, number);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (owner, idempotency_key)
    WHERE idempotency_key IS NOT NULL;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',3);
COMMIT;
