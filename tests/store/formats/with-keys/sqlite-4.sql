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
  "nodes": [
    {"id": "0", "lon": 15.6, "lat": 48.4},
    {"id": "1", "lon": 15.601, "lat": 48.4},
    {"id": "2", "lon": 15.602, "lat": 48.4},
    {"id": "3", "lon": 15.603, "lat": 48.4},
    {"id": "4", "lon": 15.6, "lat": 48.401},
    {"id": "5", "lon": 15.601, "lat": 48.401},
    {"id": "6", "lon": 15.602, "lat": 48.401},
    {"id": "7", "lon": 15.603, "lat": 48.401},
    {"id": "8", "lon": 15.6, "lat": 48.402},
    {"id": "9", "lon": 15.601, "lat": 48.402},
    {"id": "10", "lon": 15.602, "lat": 48.402},
    {"id": "11", "lon": 15.603, "lat": 48.402},
    {"id": "12", "lon": 15.6, "lat": 48.403},
    {"id": "13", "lon": 15.601, "lat": 48.403},
    {"id": "14", "lon": 15.602, "lat": 48.403},
    {"id": "15", "lon": 15.603, "lat": 48.403}
  ],
  "links": [
    {"id": "1", "name": "Bäckerstraße 0", "from": "0", "to": "1", "cost": 1, "demand": 1},
    {"id": "2", "name": "Bäckerstraße 1", "from": "1", "to": "2", "cost": 3, "demand": 2},
    {"id": "3", "name": "Bäckerstraße 2", "from": "2", "to": "3", "cost": 7, "demand": 3},
    {"id": "4", "name": "Bäckerstraße 3", "from": "4", "to": "5", "cost": 4, "demand": 5},
    {"id": "5", "name": "Bäckerstraße 4", "from": "5", "to": "6", "cost": 14, "demand": 1},
    {"id": "6", "name": "Bäckerstraße 5", "from": "6", "to": "7", "cost": 9, "demand": 2},
    {"id": "7", "name": "Bäckerstraße 6", "from": "8", "to": "9", "cost": 5, "demand": 4},
    {"id": "8", "name": "Bäckerstraße 7", "from": "9", "to": "10", "cost": 6, "demand": 5},
    {"id": "9", "name": "Bäckerstraße 8", "from": "10", "to": "11", "cost": 9, "demand": 1},
    {"id": "10", "name": "Bäckerstraße 9", "from": "12", "to": "13", "cost": 4, "demand": 3},
    {"id": "11", "name": "Bäckerstraße 10", "from": "13", "to": "14", "cost": 13, "demand": 4},
    {"id": "12", "name": "Bäckerstraße 11", "from": "14", "to": "15", "cost": 7, "demand": 5},
    {"id": "13", "name": "Bäckerstraße 12", "from": "0", "to": "4", "cost": 1, "demand": 1},
    {"id": "14", "name": "Bäckerstraße 13", "from": "1", "to": "5", "cost": 6, "demand": 2},
    {"id": "15", "name": "Bäckerstraße 14", "from": "2", "to": "6", "cost": 13, "demand": 3},
    {"id": "16", "name": "Bäckerstraße 15", "from": "3", "to": "7", "cost": 5, "demand": 4},
    {"id": "17", "name": "Bäckerstraße 16", "from": "4", "to": "8", "cost": 16, "demand": 5},
    {"id": "18", "name": "Bäckerstraße 17", "from": "5", "to": "9", "cost": 12, "demand": 1},
    {"id": "19", "name": "Bäckerstraße 18", "from": "6", "to": "10", "cost": 10, "demand": 2},
    {"id": "20", "name": "Bäckerstraße 19", "from": "7", "to": "11", "cost": 10, "demand": 3},
    {"id": "21", "name": "Bäckerstraße 20", "from": "8", "to": "12", "cost": 12, "demand": 4},
    {"id": "22", "name": "Bäckerstraße 21", "from": "9", "to": "13", "cost": 16, "demand": 5},
    {"id": "23", "name": "Bäckerstraße 22", "from": "10", "to": "14", "cost": 5, "demand": 1},
    {"id": "24", "name": "Bäckerstraße 23", "from": "11", "to": "15", "cost": 13, "demand": 2}
  ],
  "depots": [
    {"id": "1", "node": "0"}
  ],
  "vehicles": [
    {"id": "1", "capacity": 25}
  ]
}
');
INSERT INTO "documents" VALUES(1,'settings','{"max_iterations":300}');
INSERT INTO "documents" VALUES(1,'warnings','[]
');
INSERT INTO "documents" VALUES(1,'solution','{
  "cost": 247,
  "lower_bound": 247,
  "gap": 0,
  "optimal": true,
  "service_cost": 201,
  "deadhead_cost": 46,
  "facility_cost": 0,
  "fixed_cost": 0,
  "penalty_cost": 0,
  "duration": 247,
  "longest_duration": 106,
  "duration_spread": 62,
  "overlap": 1.252,
  "task_distance": 5.805,
  "complete": true,
  "final": true,
  "solver": "auto",
  "seed": 1,
  "iterations": 97,
  "routes": [
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 106,
      "start_time": 0,
      "duration": 106,
      "load": 25,
      "steps": [
        {"type": "drive", "link": "1", "from": "0", "to": "1", "time": 0, "load": 0},
        {"type": "drive", "link": "2", "from": "1", "to": "2", "time": 1, "load": 0},
        {"type": "serve", "link": "15", "from": "2", "to": "6", "time": 4, "load": 3},
        {"type": "serve", "link": "19", "from": "6", "to": "10", "time": 17, "load": 5},
        {"type": "serve", "link": "23", "from": "10", "to": "14", "time": 27, "load": 6},
        {"type": "serve", "link": "12", "from": "14", "to": "15", "time": 32, "load": 11},
        {"type": "serve", "link": "24", "from": "15", "to": "11", "time": 39, "load": 13},
        {"type": "serve", "link": "20", "from": "11", "to": "7", "time": 52, "load": 16},
        {"type": "drive", "link": "20", "from": "7", "to": "11", "time": 62, "load": 16},
        {"type": "serve", "link": "9", "from": "11", "to": "10", "time": 72, "load": 17},
        {"type": "serve", "link": "8", "from": "10", "to": "9", "time": 81, "load": 22},
        {"type": "serve", "link": "18", "from": "9", "to": "5", "time": 87, "load": 23},
        {"type": "serve", "link": "14", "from": "5", "to": "1", "time": 99, "load": 25},
        {"type": "drive", "link": "1", "from": "1", "to": "0", "time": 105, "load": 25}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 44,
      "start_time": 0,
      "duration": 44,
      "load": 19,
      "steps": [
        {"type": "serve", "link": "13", "from": "0", "to": "4", "time": 0, "load": 1},
        {"type": "serve", "link": "4", "from": "4", "to": "5", "time": 1, "load": 6},
        {"type": "serve", "link": "5", "from": "5", "to": "6", "time": 5, "load": 7},
        {"type": "serve", "link": "6", "from": "6", "to": "7", "time": 19, "load": 9},
        {"type": "serve", "link": "16", "from": "7", "to": "3", "time": 28, "load": 13},
        {"type": "serve", "link": "3", "from": "3", "to": "2", "time": 33, "load": 16},
        {"type": "serve", "link": "2", "from": "2", "to": "1", "time": 40, "load": 18},
        {"type": "serve", "link": "1", "from": "1", "to": "0", "time": 43, "load": 19}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 97,
      "start_time": 0,
      "duration": 97,
      "load": 25,
      "steps": [
        {"type": "drive", "link": "13", "from": "0", "to": "4", "time": 0, "load": 0},
        {"type": "serve", "link": "17", "from": "4", "to": "8", "time": 1, "load": 5},
        {"type": "serve", "link": "7", "from": "8", "to": "9", "time": 17, "load": 9},
        {"type": "serve", "link": "22", "from": "9", "to": "13", "time": 22, "load": 14},
        {"type": "serve", "link": "11", "from": "13", "to": "14", "time": 38, "load": 18},
        {"type": "drive", "link": "11", "from": "14", "to": "13", "time": 51, "load": 18},
        {"type": "serve", "link": "10", "from": "13", "to": "12", "time": 64, "load": 21},
        {"type": "serve", "link": "21", "from": "12", "to": "8", "time": 68, "load": 25},
        {"type": "drive", "link": "17", "from": "8", "to": "4", "time": 80, "load": 25},
        {"type": "drive", "link": "13", "from": "4", "to": "0", "time": 96, "load": 25}
      ]
    }
  ],
  "unserved": [],
  "warnings": []
}
');
INSERT INTO "documents" VALUES(2,'instance','{
  "nodes": [
    {"id": "0", "lon": 15.6, "lat": 48.4},
    {"id": "1", "lon": 15.601, "lat": 48.4},
    {"id": "2", "lon": 15.602, "lat": 48.4},
    {"id": "3", "lon": 15.603, "lat": 48.4},
    {"id": "4", "lon": 15.6, "lat": 48.401},
    {"id": "5", "lon": 15.601, "lat": 48.401},
    {"id": "6", "lon": 15.602, "lat": 48.401},
    {"id": "7", "lon": 15.603, "lat": 48.401},
    {"id": "8", "lon": 15.6, "lat": 48.402},
    {"id": "9", "lon": 15.601, "lat": 48.402},
    {"id": "10", "lon": 15.602, "lat": 48.402},
    {"id": "11", "lon": 15.603, "lat": 48.402},
    {"id": "12", "lon": 15.6, "lat": 48.403},
    {"id": "13", "lon": 15.601, "lat": 48.403},
    {"id": "14", "lon": 15.602, "lat": 48.403},
    {"id": "15", "lon": 15.603, "lat": 48.403}
  ],
  "links": [
    {"id": "1", "name": "Bäckerstraße 0", "from": "0", "to": "1", "cost": 1, "demand": 1},
    {"id": "2", "name": "Bäckerstraße 1", "from": "1", "to": "2", "cost": 3, "demand": 2},
    {"id": "3", "name": "Bäckerstraße 2", "from": "2", "to": "3", "cost": 7, "demand": 3},
    {"id": "4", "name": "Bäckerstraße 3", "from": "4", "to": "5", "cost": 4, "demand": 5},
    {"id": "5", "name": "Bäckerstraße 4", "from": "5", "to": "6", "cost": 14, "demand": 1},
    {"id": "6", "name": "Bäckerstraße 5", "from": "6", "to": "7", "cost": 9, "demand": 2},
    {"id": "7", "name": "Bäckerstraße 6", "from": "8", "to": "9", "cost": 5, "demand": 4},
    {"id": "8", "name": "Bäckerstraße 7", "from": "9", "to": "10", "cost": 6, "demand": 5},
    {"id": "9", "name": "Bäckerstraße 8", "from": "10", "to": "11", "cost": 9, "demand": 1},
    {"id": "10", "name": "Bäckerstraße 9", "from": "12", "to": "13", "cost": 4, "demand": 3},
    {"id": "11", "name": "Bäckerstraße 10", "from": "13", "to": "14", "cost": 13, "demand": 4},
    {"id": "12", "name": "Bäckerstraße 11", "from": "14", "to": "15", "cost": 7, "demand": 5},
    {"id": "13", "name": "Bäckerstraße 12", "from": "0", "to": "4", "cost": 1, "demand": 1},
    {"id": "14", "name": "Bäckerstraße 13", "from": "1", "to": "5", "cost": 6, "demand": 2},
    {"id": "15", "name": "Bäckerstraße 14", "from": "2", "to": "6", "cost": 13, "demand": 3},
    {"id": "16", "name": "Bäckerstraße 15", "from": "3", "to": "7", "cost": 5, "demand": 4},
    {"id": "17", "name": "Bäckerstraße 16", "from": "4", "to": "8", "cost": 16, "demand": 5},
    {"id": "18", "name": "Bäckerstraße 17", "from": "5", "to": "9", "cost": 12, "demand": 1},
    {"id": "19", "name": "Bäckerstraße 18", "from": "6", "to": "10", "cost": 10, "demand": 2},
    {"id": "20", "name": "Bäckerstraße 19", "from": "7", "to": "11", "cost": 10, "demand": 3},
    {"id": "21", "name": "Bäckerstraße 20", "from": "8", "to": "12", "cost": 12, "demand": 4},
    {"id": "22", "name": "Bäckerstraße 21", "from": "9", "to": "13", "cost": 16, "demand": 5},
    {"id": "23", "name": "Bäckerstraße 22", "from": "10", "to": "14", "cost": 5, "demand": 1},
    {"id": "24", "name": "Bäckerstraße 23", "from": "11", "to": "15", "cost": 13, "demand": 2}
  ],
  "depots": [
    {"id": "1", "node": "0"}
  ],
  "vehicles": [
    {"id": "1", "capacity": 25}
  ]
}
');
INSERT INTO "documents" VALUES(2,'settings','{"bound":false,"time_limit":600.0}');
INSERT INTO "documents" VALUES(2,'warnings','[]
');
INSERT INTO "documents" VALUES(2,'solution','{
  "cost": 247,
  "lower_bound": null,
  "gap": null,
  "optimal": false,
  "service_cost": 201,
  "deadhead_cost": 46,
  "facility_cost": 0,
  "fixed_cost": 0,
  "penalty_cost": 0,
  "duration": 247,
  "longest_duration": 97,
  "duration_spread": 29,
  "overlap": 1.564,
  "task_distance": 7.934,
  "complete": true,
  "final": true,
  "solver": "auto",
  "seed": 1,
  "iterations": 30637,
  "routes": [
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 82,
      "start_time": 0,
      "duration": 82,
      "load": 25,
      "steps": [
        {"type": "drive", "link": "1", "from": "0", "to": "1", "time": 0, "load": 0},
        {"type": "serve", "link": "14", "from": "1", "to": "5", "time": 1, "load": 2},
        {"type": "serve", "link": "5", "from": "5", "to": "6", "time": 7, "load": 3},
        {"type": "serve", "link": "19", "from": "6", "to": "10", "time": 21, "load": 5},
        {"type": "serve", "link": "23", "from": "10", "to": "14", "time": 31, "load": 6},
        {"type": "serve", "link": "12", "from": "14", "to": "15", "time": 36, "load": 11},
        {"type": "serve", "link": "24", "from": "15", "to": "11", "time": 43, "load": 13},
        {"type": "serve", "link": "20", "from": "11", "to": "7", "time": 56, "load": 16},
        {"type": "serve", "link": "16", "from": "7", "to": "3", "time": 66, "load": 20},
        {"type": "serve", "link": "3", "from": "3", "to": "2", "time": 71, "load": 23},
        {"type": "serve", "link": "2", "from": "2", "to": "1", "time": 78, "load": 25},
        {"type": "drive", "link": "1", "from": "1", "to": "0", "time": 81, "load": 25}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 97,
      "start_time": 0,
      "duration": 97,
      "load": 25,
      "steps": [
        {"type": "drive", "link": "13", "from": "0", "to": "4", "time": 0, "load": 0},
        {"type": "serve", "link": "17", "from": "4", "to": "8", "time": 1, "load": 5},
        {"type": "serve", "link": "7", "from": "8", "to": "9", "time": 17, "load": 9},
        {"type": "serve", "link": "22", "from": "9", "to": "13", "time": 22, "load": 14},
        {"type": "serve", "link": "11", "from": "13", "to": "14", "time": 38, "load": 18},
        {"type": "drive", "link": "11", "from": "14", "to": "13", "time": 51, "load": 18},
        {"type": "serve", "link": "10", "from": "13", "to": "12", "time": 64, "load": 21},
        {"type": "serve", "link": "21", "from": "12", "to": "8", "time": 68, "load": 25},
        {"type": "drive", "link": "17", "from": "8", "to": "4", "time": 80, "load": 25},
        {"type": "drive", "link": "13", "from": "4", "to": "0", "time": 96, "load": 25}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 68,
      "start_time": 0,
      "duration": 68,
      "load": 19,
      "steps": [
        {"type": "serve", "link": "13", "from": "0", "to": "4", "time": 0, "load": 1},
        {"type": "serve", "link": "4", "from": "4", "to": "5", "time": 1, "load": 6},
        {"type": "serve", "link": "18", "from": "5", "to": "9", "time": 5, "load": 7},
        {"type": "serve", "link": "8", "from": "9", "to": "10", "time": 17, "load": 12},
        {"type": "serve", "link": "9", "from": "10", "to": "11", "time": 23, "load": 13},
        {"type": "drive", "link": "20", "from": "11", "to": "7", "time": 32, "load": 13},
        {"type": "serve", "link": "6", "from": "7", "to": "6", "time": 42, "load": 15},
        {"type": "serve", "link": "15", "from": "6", "to": "2", "time": 51, "load": 18},
        {"type": "drive", "link": "2", "from": "2", "to": "1", "time": 64, "load": 18},
        {"type": "serve", "link": "1", "from": "1", "to": "0", "time": 67, "load": 19}
      ]
    }
  ],
  "unserved": [],
  "warnings": []
}
');
INSERT INTO "documents" VALUES(3,'instance','{
  "nodes": [
    {"id": "0", "lon": 15.6, "lat": 48.4},
    {"id": "1", "lon": 15.601, "lat": 48.4},
    {"id": "2", "lon": 15.602, "lat": 48.4},
    {"id": "3", "lon": 15.603, "lat": 48.4},
    {"id": "4", "lon": 15.6, "lat": 48.401},
    {"id": "5", "lon": 15.601, "lat": 48.401},
    {"id": "6", "lon": 15.602, "lat": 48.401},
    {"id": "7", "lon": 15.603, "lat": 48.401},
    {"id": "8", "lon": 15.6, "lat": 48.402},
    {"id": "9", "lon": 15.601, "lat": 48.402},
    {"id": "10", "lon": 15.602, "lat": 48.402},
    {"id": "11", "lon": 15.603, "lat": 48.402},
    {"id": "12", "lon": 15.6, "lat": 48.403},
    {"id": "13", "lon": 15.601, "lat": 48.403},
    {"id": "14", "lon": 15.602, "lat": 48.403},
    {"id": "15", "lon": 15.603, "lat": 48.403}
  ],
  "links": [
    {"id": "1", "name": "Bäckerstraße 0", "from": "0", "to": "1", "cost": 1, "demand": 1},
    {"id": "2", "name": "Bäckerstraße 1", "from": "1", "to": "2", "cost": 3, "demand": 2},
    {"id": "3", "name": "Bäckerstraße 2", "from": "2", "to": "3", "cost": 7, "demand": 3},
    {"id": "4", "name": "Bäckerstraße 3", "from": "4", "to": "5", "cost": 4, "demand": 5},
    {"id": "5", "name": "Bäckerstraße 4", "from": "5", "to": "6", "cost": 14, "demand": 1},
    {"id": "6", "name": "Bäckerstraße 5", "from": "6", "to": "7", "cost": 9, "demand": 2},
    {"id": "7", "name": "Bäckerstraße 6", "from": "8", "to": "9", "cost": 5, "demand": 4},
    {"id": "8", "name": "Bäckerstraße 7", "from": "9", "to": "10", "cost": 6, "demand": 5},
    {"id": "9", "name": "Bäckerstraße 8", "from": "10", "to": "11", "cost": 9, "demand": 1},
    {"id": "10", "name": "Bäckerstraße 9", "from": "12", "to": "13", "cost": 4, "demand": 3},
    {"id": "11", "name": "Bäckerstraße 10", "from": "13", "to": "14", "cost": 13, "demand": 4},
    {"id": "12", "name": "Bäckerstraße 11", "from": "14", "to": "15", "cost": 7, "demand": 5},
    {"id": "13", "name": "Bäckerstraße 12", "from": "0", "to": "4", "cost": 1, "demand": 1},
    {"id": "14", "name": "Bäckerstraße 13", "from": "1", "to": "5", "cost": 6, "demand": 2},
    {"id": "15", "name": "Bäckerstraße 14", "from": "2", "to": "6", "cost": 13, "demand": 3},
    {"id": "16", "name": "Bäckerstraße 15", "from": "3", "to": "7", "cost": 5, "demand": 4},
    {"id": "17", "name": "Bäckerstraße 16", "from": "4", "to": "8", "cost": 16, "demand": 5},
    {"id": "18", "name": "Bäckerstraße 17", "from": "5", "to": "9", "cost": 12, "demand": 1},
    {"id": "19", "name": "Bäckerstraße 18", "from": "6", "to": "10", "cost": 10, "demand": 2},
    {"id": "20", "name": "Bäckerstraße 19", "from": "7", "to": "11", "cost": 10, "demand": 3},
    {"id": "21", "name": "Bäckerstraße 20", "from": "8", "to": "12", "cost": 12, "demand": 4},
    {"id": "22", "name": "Bäckerstraße 21", "from": "9", "to": "13", "cost": 16, "demand": 5},
    {"id": "23", "name": "Bäckerstraße 22", "from": "10", "to": "14", "cost": 5, "demand": 1},
    {"id": "24", "name": "Bäckerstraße 23", "from": "11", "to": "15", "cost": 13, "demand": 2}
  ],
  "depots": [
    {"id": "1", "node": "0"}
  ],
  "vehicles": [
    {"id": "1", "capacity": 25}
  ]
}
');
INSERT INTO "documents" VALUES(3,'settings','{"bound":false,"time_limit":600.0}');
INSERT INTO "documents" VALUES(3,'warnings','[]
');
INSERT INTO "documents" VALUES(3,'solution','{
  "cost": 247,
  "lower_bound": null,
  "gap": null,
  "optimal": false,
  "service_cost": 201,
  "deadhead_cost": 46,
  "facility_cost": 0,
  "fixed_cost": 0,
  "penalty_cost": 0,
  "duration": 247,
  "longest_duration": 97,
  "duration_spread": 29,
  "overlap": 1.564,
  "task_distance": 7.934,
  "complete": true,
  "final": false,
  "solver": "auto",
  "seed": 1,
  "iterations": 1732187,
  "routes": [
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 82,
      "start_time": 0,
      "duration": 82,
      "load": 25,
      "steps": [
        {"type": "drive", "link": "1", "from": "0", "to": "1", "time": 0, "load": 0},
        {"type": "serve", "link": "14", "from": "1", "to": "5", "time": 1, "load": 2},
        {"type": "serve", "link": "5", "from": "5", "to": "6", "time": 7, "load": 3},
        {"type": "serve", "link": "19", "from": "6", "to": "10", "time": 21, "load": 5},
        {"type": "serve", "link": "23", "from": "10", "to": "14", "time": 31, "load": 6},
        {"type": "serve", "link": "12", "from": "14", "to": "15", "time": 36, "load": 11},
        {"type": "serve", "link": "24", "from": "15", "to": "11", "time": 43, "load": 13},
        {"type": "serve", "link": "20", "from": "11", "to": "7", "time": 56, "load": 16},
        {"type": "serve", "link": "16", "from": "7", "to": "3", "time": 66, "load": 20},
        {"type": "serve", "link": "3", "from": "3", "to": "2", "time": 71, "load": 23},
        {"type": "serve", "link": "2", "from": "2", "to": "1", "time": 78, "load": 25},
        {"type": "drive", "link": "1", "from": "1", "to": "0", "time": 81, "load": 25}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 97,
      "start_time": 0,
      "duration": 97,
      "load": 25,
      "steps": [
        {"type": "drive", "link": "13", "from": "0", "to": "4", "time": 0, "load": 0},
        {"type": "drive", "link": "17", "from": "4", "to": "8", "time": 1, "load": 0},
        {"type": "serve", "link": "7", "from": "8", "to": "9", "time": 17, "load": 4},
        {"type": "serve", "link": "22", "from": "9", "to": "13", "time": 22, "load": 9},
        {"type": "drive", "link": "11", "from": "13", "to": "14", "time": 38, "load": 9},
        {"type": "serve", "link": "11", "from": "14", "to": "13", "time": 51, "load": 13},
        {"type": "serve", "link": "10", "from": "13", "to": "12", "time": 64, "load": 16},
        {"type": "serve", "link": "21", "from": "12", "to": "8", "time": 68, "load": 20},
        {"type": "serve", "link": "17", "from": "8", "to": "4", "time": 80, "load": 25},
        {"type": "drive", "link": "13", "from": "4", "to": "0", "time": 96, "load": 25}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 68,
      "start_time": 0,
      "duration": 68,
      "load": 19,
      "steps": [
        {"type": "serve", "link": "13", "from": "0", "to": "4", "time": 0, "load": 1},
        {"type": "serve", "link": "4", "from": "4", "to": "5", "time": 1, "load": 6},
        {"type": "serve", "link": "18", "from": "5", "to": "9", "time": 5, "load": 7},
        {"type": "serve", "link": "8", "from": "9", "to": "10", "time": 17, "load": 12},
        {"type": "serve", "link": "9", "from": "10", "to": "11", "time": 23, "load": 13},
        {"type": "drive", "link": "20", "from": "11", "to": "7", "time": 32, "load": 13},
        {"type": "serve", "link": "6", "from": "7", "to": "6", "time": 42, "load": 15},
        {"type": "serve", "link": "15", "from": "6", "to": "2", "time": 51, "load": 18},
        {"type": "drive", "link": "2", "from": "2", "to": "1", "time": 64, "load": 18},
        {"type": "serve", "link": "1", "from": "1", "to": "0", "time": 67, "load": 19}
      ]
    }
  ],
  "unserved": [],
  "warnings": []
}
');
INSERT INTO "documents" VALUES(4,'instance','{
  "nodes": [
    {"id": "0", "lon": 15.6, "lat": 48.4},
    {"id": "1", "lon": 15.601, "lat": 48.4},
    {"id": "2", "lon": 15.602, "lat": 48.4},
    {"id": "3", "lon": 15.603, "lat": 48.4},
    {"id": "4", "lon": 15.6, "lat": 48.401},
    {"id": "5", "lon": 15.601, "lat": 48.401},
    {"id": "6", "lon": 15.602, "lat": 48.401},
    {"id": "7", "lon": 15.603, "lat": 48.401},
    {"id": "8", "lon": 15.6, "lat": 48.402},
    {"id": "9", "lon": 15.601, "lat": 48.402},
    {"id": "10", "lon": 15.602, "lat": 48.402},
    {"id": "11", "lon": 15.603, "lat": 48.402},
    {"id": "12", "lon": 15.6, "lat": 48.403},
    {"id": "13", "lon": 15.601, "lat": 48.403},
    {"id": "14", "lon": 15.602, "lat": 48.403},
    {"id": "15", "lon": 15.603, "lat": 48.403}
  ],
  "links": [
    {"id": "1", "name": "Bäckerstraße 0", "from": "0", "to": "1", "cost": 1, "demand": 1},
    {"id": "2", "name": "Bäckerstraße 1", "from": "1", "to": "2", "cost": 3, "demand": 2},
    {"id": "3", "name": "Bäckerstraße 2", "from": "2", "to": "3", "cost": 7, "demand": 3},
    {"id": "4", "name": "Bäckerstraße 3", "from": "4", "to": "5", "cost": 4, "demand": 5},
    {"id": "5", "name": "Bäckerstraße 4", "from": "5", "to": "6", "cost": 14, "demand": 1},
    {"id": "6", "name": "Bäckerstraße 5", "from": "6", "to": "7", "cost": 9, "demand": 2},
    {"id": "7", "name": "Bäckerstraße 6", "from": "8", "to": "9", "cost": 5, "demand": 4},
    {"id": "8", "name": "Bäckerstraße 7", "from": "9", "to": "10", "cost": 6, "demand": 5},
    {"id": "9", "name": "Bäckerstraße 8", "from": "10", "to": "11", "cost": 9, "demand": 1},
    {"id": "10", "name": "Bäckerstraße 9", "from": "12", "to": "13", "cost": 4, "demand": 3},
    {"id": "11", "name": "Bäckerstraße 10", "from": "13", "to": "14", "cost": 13, "demand": 4},
    {"id": "12", "name": "Bäckerstraße 11", "from": "14", "to": "15", "cost": 7, "demand": 5},
    {"id": "13", "name": "Bäckerstraße 12", "from": "0", "to": "4", "cost": 1, "demand": 1},
    {"id": "14", "name": "Bäckerstraße 13", "from": "1", "to": "5", "cost": 6, "demand": 2},
    {"id": "15", "name": "Bäckerstraße 14", "from": "2", "to": "6", "cost": 13, "demand": 3},
    {"id": "16", "name": "Bäckerstraße 15", "from": "3", "to": "7", "cost": 5, "demand": 4},
    {"id": "17", "name": "Bäckerstraße 16", "from": "4", "to": "8", "cost": 16, "demand": 5},
    {"id": "18", "name": "Bäckerstraße 17", "from": "5", "to": "9", "cost": 12, "demand": 1},
    {"id": "19", "name": "Bäckerstraße 18", "from": "6", "to": "10", "cost": 10, "demand": 2},
    {"id": "20", "name": "Bäckerstraße 19", "from": "7", "to": "11", "cost": 10, "demand": 3},
    {"id": "21", "name": "Bäckerstraße 20", "from": "8", "to": "12", "cost": 12, "demand": 4},
    {"id": "22", "name": "Bäckerstraße 21", "from": "9", "to": "13", "cost": 16, "demand": 5},
    {"id": "23", "name": "Bäckerstraße 22", "from": "10", "to": "14", "cost": 5, "demand": 1},
    {"id": "24", "name": "Bäckerstraße 23", "from": "11", "to": "15", "cost": 13, "demand": 2}
  ],
  "depots": [
    {"id": "1", "node": "0"}
  ],
  "vehicles": [
    {"id": "1", "capacity": 25}
  ]
}
');
INSERT INTO "documents" VALUES(4,'settings','{"bound":false,"time_limit":3.0}');
INSERT INTO "documents" VALUES(4,'warnings','[]
');
INSERT INTO "documents" VALUES(4,'solution','{
  "cost": 333,
  "lower_bound": null,
  "gap": null,
  "optimal": false,
  "service_cost": 201,
  "deadhead_cost": 132,
  "facility_cost": 0,
  "fixed_cost": 0,
  "penalty_cost": 0,
  "duration": 333,
  "longest_duration": 132,
  "duration_spread": 37,
  "overlap": 1.408,
  "task_distance": 6.521,
  "complete": true,
  "final": false,
  "solver": "auto",
  "seed": 1,
  "iterations": 0,
  "routes": [
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 132,
      "start_time": 0,
      "duration": 132,
      "load": 25,
      "steps": [
        {"type": "serve", "link": "13", "from": "0", "to": "4", "time": 0, "load": 1},
        {"type": "drive", "link": "13", "from": "4", "to": "0", "time": 1, "load": 1},
        {"type": "serve", "link": "1", "from": "0", "to": "1", "time": 2, "load": 2},
        {"type": "drive", "link": "2", "from": "1", "to": "2", "time": 3, "load": 2},
        {"type": "serve", "link": "15", "from": "2", "to": "6", "time": 6, "load": 5},
        {"type": "serve", "link": "5", "from": "6", "to": "5", "time": 19, "load": 6},
        {"type": "serve", "link": "18", "from": "5", "to": "9", "time": 33, "load": 7},
        {"type": "drive", "link": "18", "from": "9", "to": "5", "time": 45, "load": 7},
        {"type": "serve", "link": "14", "from": "5", "to": "1", "time": 57, "load": 9},
        {"type": "serve", "link": "2", "from": "1", "to": "2", "time": 63, "load": 11},
        {"type": "drive", "link": "3", "from": "2", "to": "3", "time": 66, "load": 11},
        {"type": "serve", "link": "16", "from": "3", "to": "7", "time": 73, "load": 15},
        {"type": "serve", "link": "6", "from": "7", "to": "6", "time": 78, "load": 17},
        {"type": "serve", "link": "19", "from": "6", "to": "10", "time": 87, "load": 19},
        {"type": "drive", "link": "9", "from": "10", "to": "11", "time": 97, "load": 19},
        {"type": "serve", "link": "20", "from": "11", "to": "7", "time": 106, "load": 22},
        {"type": "drive", "link": "16", "from": "7", "to": "3", "time": 116, "load": 22},
        {"type": "serve", "link": "3", "from": "3", "to": "2", "time": 121, "load": 25},
        {"type": "drive", "link": "2", "from": "2", "to": "1", "time": 128, "load": 25},
        {"type": "drive", "link": "1", "from": "1", "to": "0", "time": 131, "load": 25}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 95,
      "start_time": 0,
      "duration": 95,
      "load": 23,
      "steps": [
        {"type": "drive", "link": "13", "from": "0", "to": "4", "time": 0, "load": 0},
        {"type": "serve", "link": "4", "from": "4", "to": "5", "time": 1, "load": 5},
        {"type": "drive", "link": "18", "from": "5", "to": "9", "time": 5, "load": 5},
        {"type": "serve", "link": "8", "from": "9", "to": "10", "time": 17, "load": 10},
        {"type": "serve", "link": "23", "from": "10", "to": "14", "time": 23, "load": 11},
        {"type": "drive", "link": "23", "from": "14", "to": "10", "time": 28, "load": 11},
        {"type": "serve", "link": "9", "from": "10", "to": "11", "time": 33, "load": 12},
        {"type": "serve", "link": "24", "from": "11", "to": "15", "time": 42, "load": 14},
        {"type": "drive", "link": "12", "from": "15", "to": "14", "time": 55, "load": 14},
        {"type": "drive", "link": "23", "from": "14", "to": "10", "time": 62, "load": 14},
        {"type": "drive", "link": "8", "from": "10", "to": "9", "time": 67, "load": 14},
        {"type": "serve", "link": "7", "from": "9", "to": "8", "time": 73, "load": 18},
        {"type": "serve", "link": "17", "from": "8", "to": "4", "time": 78, "load": 23},
        {"type": "drive", "link": "13", "from": "4", "to": "0", "time": 94, "load": 23}
      ]
    },
    {
      "vehicle": "1",
      "depot": "1",
      "cost": 106,
      "start_time": 0,
      "duration": 106,
      "load": 21,
      "steps": [
        {"type": "drive", "link": "13", "from": "0", "to": "4", "time": 0, "load": 0},
        {"type": "drive", "link": "4", "from": "4", "to": "5", "time": 1, "load": 0},
        {"type": "drive", "link": "18", "from": "5", "to": "9", "time": 5, "load": 0},
        {"type": "serve", "link": "22", "from": "9", "to": "13", "time": 17, "load": 5},
        {"type": "drive", "link": "11", "from": "13", "to": "14", "time": 33, "load": 5},
        {"type": "serve", "link": "12", "from": "14", "to": "15", "time": 46, "load": 10},
        {"type": "drive", "link": "12", "from": "15", "to": "14", "time": 53, "load": 10},
        {"type": "serve", "link": "11", "from": "14", "to": "13", "time": 60, "load": 14},
        {"type": "serve", "link": "10", "from": "13", "to": "12", "time": 73, "load": 17},
        {"type": "serve", "link": "21", "from": "12", "to": "8", "time": 77, "load": 21},
        {"type": "drive", "link": "17", "from": "8", "to": "4", "time": 89, "load": 21},
        {"type": "drive", "link": "13", "from": "4", "to": "0", "time": 105, "load": 21}
      ]
    }
  ],
  "unserved": [],
  "warnings": []
}
');
INSERT INTO "documents" VALUES(5,'instance','{
  "nodes": [
    {"id": "0", "lon": 15.6, "lat": 48.4},
    {"id": "1", "lon": 15.601, "lat": 48.4},
    {"id": "2", "lon": 15.602, "lat": 48.4},
    {"id": "3", "lon": 15.6, "lat": 48.401},
    {"id": "4", "lon": 15.601, "lat": 48.401},
    {"id": "5", "lon": 15.602, "lat": 48.401},
    {"id": "6", "lon": 15.6, "lat": 48.402},
    {"id": "7", "lon": 15.601, "lat": 48.402},
    {"id": "8", "lon": 15.602, "lat": 48.402}
  ],
  "links": [
    {"id": "1", "name": "Bäckerstraße 0", "from": "0", "to": "1", "cost": 1, "demand": 1},
    {"id": "2", "name": "Bäckerstraße 1", "from": "1", "to": "2", "cost": 3, "demand": 2},
    {"id": "3", "name": "Bäckerstraße 2", "from": "3", "to": "4", "cost": 13, "demand": 4},
    {"id": "4", "name": "Bäckerstraße 3", "from": "4", "to": "5", "cost": 4, "demand": 5},
    {"id": "5", "name": "Bäckerstraße 4", "from": "6", "to": "7", "cost": 9, "demand": 2},
    {"id": "6", "name": "Bäckerstraße 5", "from": "7", "to": "8", "cost": 6, "demand": 3},
    {"id": "7", "name": "Bäckerstraße 6", "from": "0", "to": "3", "cost": 1, "demand": 1},
    {"id": "8", "name": "Bäckerstraße 7", "from": "1", "to": "4", "cost": 5, "demand": 2},
    {"id": "9", "name": "Bäckerstraße 8", "from": "2", "to": "5", "cost": 11, "demand": 3},
    {"id": "10", "name": "Bäckerstraße 9", "from": "3", "to": "6", "cost": 2, "demand": 4},
    {"id": "11", "name": "Bäckerstraße 10", "from": "4", "to": "7", "cost": 12, "demand": 5},
    {"id": "12", "name": "Bäckerstraße 11", "from": "5", "to": "8", "cost": 7, "demand": 1}
  ],
  "depots": [
    {"id": "1", "node": "0"}
  ],
  "vehicles": [
    {"id": "1", "capacity": 25}
  ]
}
');
INSERT INTO "documents" VALUES(5,'settings','{"max_iterations":300}');
INSERT INTO "documents" VALUES(5,'warnings','[]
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
INSERT INTO "jobs" VALUES(1,'d70ab70c786684ec7c41f10c7cc43bf8',NULL,'done','auto',1,0,1.79813983047649884224e+09,1.79813983047819566729e+09,1.79813983048063015936e+09,2.45413199996846742578e-03,247.0,97,NULL,NULL,NULL,1,1,1,1,97,0,0.0,0.0,247.0,247.0);
INSERT INTO "jobs" VALUES(2,'1d5876e011cf4f10956d87a99d02a65b',NULL,'cancelled','auto',1,1,1.79813983048375582692e+09,1.79813983048458075528e+09,1.79813983055078935625e+09,6.60637440000186870747e-02,247.0,30637,NULL,NULL,600.0,2,2,1,0,0,0,0.0,0.0,247.0,NULL);
INSERT INTO "jobs" VALUES(3,'3e311fc20b3ef5eaf640540e5fb947a4',NULL,'failed','auto',1,0,1.7981398305546619892e+09,1.79813983055548906328e+09,1.79813983668779110909e+09,5.60694294199998921612e+00,247.0,2559907,'the worker died 3 times in a row while it solved this job, which may need more memory than there is',NULL,600.0,1,4,1,0,2559907,0,0.0,0.0,247.0,NULL);
INSERT INTO "jobs" VALUES(4,'5d26c4edc3d27e27aacabeee6596f87a',NULL,'running','auto',1,0,1.79813983669831466668e+09,1.79813983669936108583e+09,NULL,5.75589000050058530177e-04,333.0,0,NULL,NULL,3.0,2,1,1,0,0,0,0.0,0.0,333.0,NULL);
INSERT INTO "jobs" VALUES(5,'d7bda102508ec1f8cb49ad94ca75ff56',NULL,'queued','auto',1,0,1.79813983676742386811e+09,NULL,NULL,0.0,NULL,0,NULL,NULL,NULL,1,0,1,0,0,0,NULL,NULL,NULL,NULL);
CREATE TABLE keys (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE,
    created_at REAL NOT NULL,
    revoked_at REAL
);
INSERT INTO "keys" VALUES(1,'c8495580','north','2a89867c730a0aed66b9898adba08fffd75c8b030283d76d743d4f51c176ccd4',1.79813983041270375254e+09,NULL);
INSERT INTO "keys" VALUES(2,'a0b73ac7','south','bc236261afeec26847772921e116c935a22ce6a46af9822d143201b92231d22a',1.79813983042575430875e+09,NULL);
INSERT INTO "keys" VALUES(3,'31cda535','gone','df2dc53552dba9b3208d99cb96cce770ccc538afe45468bdd5aa172ffe9ab6cc',1.79813983043849182127e+09,1.79813983045135331148e+09);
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
INSERT INTO "tickets" VALUES(4,0,2,1,1,-1723851075150335400,1.79813983725006937977e+09,1,0,5.75589000050058530177e-04,0);
INSERT INTO "tickets" VALUES(5,0,1,1,1,NULL,NULL,0,0,0.0,0);
CREATE INDEX tickets_in_turn ON tickets (turn, job, replica) WHERE token IS NULL;
CREATE INDEX tickets_by_owner ON tickets (owner, turn) WHERE token IS NULL;
CREATE INDEX tickets_claimed ON tickets (token) WHERE token IS NOT NULL;
CREATE INDEX jobs_by_owner ON jobs (owner, number);
CREATE INDEX jobs_by_status ON jobs (owner, status, number);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (owner, idempotency_key)
    WHERE idempotency_key IS NOT NULL;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('keys',3);
INSERT INTO "sqlite_sequence" VALUES('jobs',5);
COMMIT;
