openapi: 3.1.0
info:
  title: arcroute
  version: 0.1.0
  summary: Plans routes for fleets that serve streets.
  description: >-
    POST an instance, poll the job, fetch the routes. A body is recognised by its content, whatever
    its Content-Type, and may be gzipped. A file and its options may also be the parts of a form.
    Every GET also answers HEAD. Once the service has keys,
    send one as `Authorization: Bearer KEY`; a key sees only its own jobs. Every answer has an
    `X-Request-Id`, which is the request's own if that is plain.
  license: {name: MIT, identifier: MIT}
servers:
  - url: http://127.0.0.1:8080

security: [{}, {key: []}]

paths:
  /v1/jobs:
    post:
      operationId: submitJob
      summary: Submit an instance
      description: The job is on disk before the answer. Options in the query win over the body's.
      parameters:
        - name: Idempotency-Key
          in: header
          description: >-
            The same key with the same request gives the same job, for as long as that job exists.
          schema: {type: string, minLength: 1, maxLength: 255}
        - name: options
          in: query
          description: Solve options by name; a solver's parameter is `param.NAME`.
          style: form
          explode: true
          schema: {$ref: "#/components/schemas/Options"}
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "202":
          description: The job.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/Later"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}
    get:
      operationId: listJobs
      summary: List jobs, newest first
      parameters:
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
        - {name: cursor, in: query, description: The last page's `next`., schema: {type: string}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [jobs, next]
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
                  next: {type: [string, "null"]}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    get:
      operationId: getJob
      summary: Poll a job
      parameters:
        - name: wait
          in: query
          description: Holds the answer until the job ends, for up to so many seconds (300 at most).
          schema: {type: number, minimum: 0}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: deleteJob
      summary: Delete a job, and stop it if it runs
      responses:
        "204": {description: Deleted.}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    post:
      operationId: cancelJob
      summary: Stop a job and keep its best plan
      description: Answers once the job has stopped. A job that has ended stays as it is.
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/solution:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    get:
      operationId: getSolution
      summary: Fetch the solution, or the best so far
      parameters:
        - {$ref: "#/components/parameters/Format"}
        - {$ref: "#/components/parameters/SplitTracks"}
        - {$ref: "#/components/parameters/StartClock"}
        - name: route
          in: query
          description: >-
            Keeps only the route at this position, from 1, whatever its id. The totals stay the
            whole plan's.
          schema: {type: integer, minimum: 1}
        - name: day
          in: query
          description: Keeps only the routes of the day with this name. The totals stay the whole plan's.
          schema: {type: string}
      responses:
        "200":
          description: A verified solution, gzipped if the client accepts that.
          headers:
            ETag: {required: true, schema: {type: string}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solution"}
            application/geo+json:
              schema: {type: object, required: [type, features]}
            application/gpx+xml:
              schema: {type: string}
            text/csv; charset=utf-8:
              schema: {type: string}
            image/svg+xml:
              schema: {type: string}
            application/geopackage+sqlite3:
              schema: {type: string, format: binary}
        "304": {description: It still has the ETag given in If-None-Match.}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoSolution"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/instance:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    get:
      operationId: getInstance
      summary: Fetch the job's instance as JSON
      responses:
        "200": {$ref: "#/components/responses/Instance"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/options:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    get:
      operationId: getOptions
      summary: Fetch the options that the job was given
      description: Those that only affect reading a map are part of the instance, and are not listed.
      responses:
        "200":
          description: With the job's instance, they make the same job again.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Options"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/events:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    get:
      operationId: getEvents
      summary: Follow a job by server-sent events
      parameters:
        - {name: Last-Event-ID, in: header, description: A browser sends it by itself., schema: {type: string}}
      responses:
        "200":
          description: >-
            A `progress` event at once and at each change, then one `end` event. The data of each
            is the job. A comment is sent after five quiet seconds.
          content:
            text/event-stream:
              schema: {type: string}
        "204": {description: "The client has had the `end` event, so an EventSource stops."}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/driver-links:
    parameters: [{$ref: "#/components/parameters/JobId"}]
    post:
      operationId: addDriverLink
      summary: Make a link that reads one route without a key
      description: The job must have ended. The two fields may also go in the query.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [route]
              properties:
                route: {type: integer, minimum: 1, description: "Its position, from 1."}
                expires_in: {type: number, minimum: 1, maximum: 31622400, description: Seconds; 7 days.}
      responses:
        "201":
          description: The link. Its token and URL are given only here.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/DriverLink"}]
                required: [token, url]
                properties:
                  token: {type: string}
                  url: {type: string, description: "From the service's root."}
        "400": {$ref: "#/components/responses/Unreadable"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoSolution"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}
    get:
      operationId: listDriverLinks
      summary: List a job's links that have not expired
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema:
                type: object
                required: [links]
                properties:
                  links: {type: array, items: {$ref: "#/components/schemas/DriverLink"}}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/jobs/{id}/driver-links/{link}:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
      - {name: link, in: path, required: true, description: The link's id., schema: {type: string}}
    delete:
      operationId: revokeDriverLink
      summary: Revoke a link
      responses:
        "204": {description: Revoked.}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/driver/{token}:
    parameters: [{name: token, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getDriverRoute
      summary: Fetch the one route that a driver's link reads
      security: []
      parameters:
        - {$ref: "#/components/parameters/Format"}
        - {$ref: "#/components/parameters/SplitTracks"}
        - {$ref: "#/components/parameters/StartClock"}
      responses:
        "200":
          description: The route, without the plan's totals, other routes or unserved tasks.
          headers:
            ETag: {required: true, schema: {type: string}}
          content:
            application/json:
              schema:
                type: object
                required: [routes]
                additionalProperties: false
                properties:
                  routes: {type: array, minItems: 1, maxItems: 1, items: {$ref: "#/components/schemas/Route"}}
                  attribution: {type: string}
            application/geo+json:
              schema: {type: object, required: [type, features]}
            application/gpx+xml:
              schema: {type: string}
            text/csv; charset=utf-8:
              schema: {type: string}
            image/svg+xml:
              schema: {type: string}
            application/geopackage+sqlite3:
              schema: {type: string, format: binary}
        "304": {description: It still has the ETag given in If-None-Match.}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/webhook-secret:
    get:
      operationId: getWebhookSecret
      summary: Fetch the secret that signs this key's webhooks
      responses:
        "200":
          description: In the form of the Standard Webhooks specification.
          content:
            application/json:
              schema:
                type: object
                required: [secret]
                properties:
                  secret: {type: string, pattern: "^whsec_"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/convert:
    post:
      operationId: convert
      summary: Turn any supported file into instance JSON
      description: >-
        A map without a depot gets one named `stand-in`. The first warnings from reading come as a
        JSON list in the header `Arcroute-Warnings`. `Arcroute-Source` is `map` for a file that takes
        the options for maps, and else `instance`.
      parameters:
        - {$ref: "#/components/parameters/Depots"}
        - name: options
          in: query
          description: The options for maps, by name.
          style: form
          explode: true
          schema: {$ref: "#/components/schemas/MapOptions"}
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "200": {$ref: "#/components/responses/Instance"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/inspect:
    post:
      operationId: inspect
      summary: Say what is understood of a file
      description: A layer that gives no instance is still described, with its `errors`.
      parameters:
        - name: options
          in: query
          description: The options for maps, by name.
          style: form
          explode: true
          schema: {$ref: "#/components/schemas/MapOptions"}
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "200":
          description: Its layers, columns and network.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Inspection"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/layout:
    post:
      operationId: layOut
      summary: Find positions at which to draw an instance that has none
      requestBody: {$ref: "#/components/requestBodies/Upload"}
      responses:
        "200":
          description: An `[x, y]` for each node, in the order of the converted instance.
          content:
            application/json:
              schema:
                type: object
                required: [positions]
                properties:
                  positions: {type: array, items: {type: array, items: {type: number}}}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/check:
    post:
      operationId: check
      summary: Replay a solution against its instance
      parameters: [{$ref: "#/components/parameters/Depots"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [instance, solution]
              properties:
                instance: {$ref: "#/components/schemas/Instance"}
                solution: {type: object, required: [routes]}
          multipart/form-data:
            schema:
              allOf: [{$ref: "#/components/schemas/Form"}]
              required: [solution]
              properties:
                solution: {type: string, contentMediaType: application/json}
      responses:
        "200":
          description: The verdict, also when rules are broken.
          content:
            application/json:
              schema:
                type: object
                required: [valid, cost, complete, unserved, errors]
                properties:
                  valid: {type: boolean}
                  cost: {type: [number, "null"], description: Null if the walks cannot be read.}
                  complete: {type: boolean}
                  unserved: {type: integer}
                  errors: {$ref: "#/components/schemas/Faults"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        default: {$ref: "#/components/responses/Refused"}

  /v1/solvers:
    get:
      operationId: listSolvers
      summary: List the solvers, their parameters, and the solve options
      responses:
        "200":
          description: The default solver comes first.
          content:
            application/json:
              schema:
                type: object
                required: [solvers, options]
                properties:
                  solvers:
                    type: array
                    items:
                      type: object
                      required: [name, summary, supports, params]
                      properties:
                        name: {type: string}
                        summary: {type: string}
                        supports: {type: array, items: {$ref: "#/components/schemas/Rule"}}
                        params: {type: array, items: {$ref: "#/components/schemas/Parameter"}}
                  options: {type: array, items: {$ref: "#/components/schemas/Parameter"}}
        default: {$ref: "#/components/responses/Refused"}

  /v1/about:
    get:
      operationId: getAbout
      security: []
      summary: What a page needs to know before it starts
      responses:
        "200":
          description: The version, and the background map that may be offered.
          content:
            application/json:
              schema:
                type: object
                required: [version, needs_key, tiles]
                properties:
                  version: {type: string}
                  needs_key: {type: boolean}
                  tiles:
                    type: [object, "null"]
                    properties: {url: {type: string}, attribution: {type: string}}
        default: {$ref: "#/components/responses/Refused"}

  /healthz:
    get:
      operationId: getHealth
      security: []
      summary: Whether the process answers
      responses:
        "200": {$ref: "#/components/responses/Fine"}
        default: {$ref: "#/components/responses/Refused"}

  /readyz:
    get:
      operationId: getReadiness
      security: []
      summary: Whether the store can be written and the service is not stopping
      responses:
        "200": {$ref: "#/components/responses/Fine"}
        "503": {$ref: "#/components/responses/Later"}
        default: {$ref: "#/components/responses/Refused"}

  /metrics:
    get:
      operationId: getMetrics
      summary: This node's figures, for Prometheus
      responses:
        "200":
          description: The text format.
          content:
            text/plain; version=0.0.4; charset=utf-8:
              schema: {type: string}
        default: {$ref: "#/components/responses/Refused"}

  /openapi.yaml:
    get:
      operationId: getOpenApi
      security: []
      summary: This document
      responses:
        "200":
          description: This document.
          content:
            application/yaml:
              schema: {type: string}
        default: {$ref: "#/components/responses/Refused"}

  /openapi.json:
    get:
      operationId: getOpenApiJson
      security: []
      summary: This document as JSON, which /docs renders
      responses:
        "200":
          description: This document.
          content:
            application/json:
              schema: {type: object}
        default: {$ref: "#/components/responses/Refused"}

components:
  securitySchemes:
    key: {type: http, scheme: bearer}

  parameters:
    JobId: {name: id, in: path, required: true, schema: {type: string}}
    Format:
      name: format
      in: query
      description: GeoJSON, GeoPackage and GPX need an instance with longitudes and latitudes.
      schema: {enum: [json, geojson, gpx, csv, svg, gpkg, addresses], default: json}
    SplitTracks:
      name: split_tracks
      in: query
      description: For GPX. Begins a new track where one would run over itself.
      schema: {type: boolean, default: false}
    StartClock:
      name: start_clock
      in: query
      description: For CSV, GPX and SVG. The time of day at which the plan's time is 0.
      schema: {type: string, default: "00:00"}
    Depots:
      name: depots
      in: query
      description: Node ids, comma-separated, that replace the instance's depots.
      schema: {type: string}

  requestBodies:
    Upload:
      required: true
      content:
        application/json:
          schema:
            anyOf:
              - $ref: "#/components/schemas/Instance"
              - allOf: [{$ref: "#/components/schemas/Options"}]
                required: [instance]
                properties:
                  instance: {$ref: "#/components/schemas/Instance"}
        application/octet-stream:
          schema:
            description: >-
              OpenStreetMap, a GIS layer or a spreadsheet (docs/maps.md); or VROOM's JSON, CARPLIB,
              NEARP, Cordeau, Solomon or VRPLIB (docs/instances.md).
        multipart/form-data:
          schema: {$ref: "#/components/schemas/Form"}

  responses:
    Job:
      description: The job.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    Instance:
      description: An instance that stands alone, with every id, node and link cost spelled out.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Instance"}
    Fine:
      description: Yes.
      content:
        application/json:
          schema: {type: object, required: [status], properties: {status: {const: ok}}}
    Unreadable:
      description: The body is cut off or in no known format (`unreadable`).
      content: &problem
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotFound:
      description: No such job, route, day or link (`not_found`).
      content: *problem
    NoSolution:
      description: There is no plan yet (`no_solution`).
      content: *problem
    TooLarge:
      description: The body, the instance or its memory is over a limit (`too_large`).
      content: *problem
    Invalid:
      description: Readable, but wrong (`invalid`, `idempotency_key_reused`).
      content: *problem
    Refused:
      description: >-
        401 `unauthorized`; 403 `forbidden` (a foreign Host or Origin, or a key for metrics); 408
        `request_timeout`; 413 `too_large`; 414 `uri_too_long`; 415 `unsupported_encoding`; 500
        `store_damaged`; and with Retry-After, 429 `rate_limited` and 503 `busy` or
        `store_unavailable`.
      content: *problem
    Later:
      description: Try again (`queue_full`, `store_unavailable`, `out_of_memory`, `stopping`).
      headers:
        Retry-After: {required: true, schema: {type: integer}}
      content: *problem

  # Generators of types make a field with a `default` required, so these have `x-default`.
  schemas:
    Problem:
      type: object
      description: An error, as in RFC 9457.
      required: [type, title, status, code, detail, errors]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        code:
          enum: [unreadable, invalid, too_large, not_found, method_not_allowed, no_solution,
                 queue_full, idempotency_key_reused, store_unavailable, out_of_memory, stopping,
                 unauthorized, forbidden, request_timeout, uri_too_long, rate_limited,
                 busy, unsupported_encoding, store_damaged, internal]
        detail: {type: string}
        errors: {$ref: "#/components/schemas/Faults"}
        errors_omitted: {type: integer, description: Faults past the first 50.}
    Faults:
      type: array
      maxItems: 50
      items:
        type: object
        required: [message]
        oneOf: [{required: [pointer]}, {required: [line]}]
        properties:
          pointer: {type: string, description: A JSON pointer.}
          line: {type: integer, minimum: 1}
          message: {type: string}
          code:
            type: string
            description: "Where the pointer does not tell the cause: `unsupported_rule` if the solver cannot honour it."

    Status: {enum: [queued, running, done, failed, cancelled]}
    Job:
      type: object
      required: [id, status, solver, created_at, started_at, finished_at, progress, error]
      properties:
        id: {type: string}
        status: {$ref: "#/components/schemas/Status"}
        solver: {type: string}
        name: {type: [string, "null"], description: "The instance's, up to 127 bytes."}
        replicas: {type: integer}
        time_limit: {type: [number, "null"], description: Null if only iterations limit it.}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        progress:
          type: object
          required: [elapsed, best_cost, iterations]
          properties:
            elapsed: {type: number, description: Seconds of running.}
            best_cost: {type: [number, "null"]}
            lower_bound: {type: [number, "null"]}
            iterations: {type: integer}
        error: {type: [string, "null"], description: Why it failed.}

    Webhook:
      type: object
      description: What is POSTed to a job's `callback` when it ends, signed as in Standard Webhooks.
      required: [type, timestamp, data]
      properties:
        type: {enum: [job.done, job.failed, job.cancelled]}
        timestamp: {type: string, format: date-time, description: When the job ended.}
        data: {$ref: "#/components/schemas/Job"}
    DriverLink:
      type: object
      required: [id, route, created_at, expires_at]
      properties:
        id: {type: string}
        route: {type: integer, minimum: 1}
        created_at: {type: string, format: date-time}
        expires_at: {type: string, format: date-time}

    Form:
      type: object
      description: >-
        Any other part is the text of the option of its name. Such parts win over `options`, and the
        query wins over both. Empty parts are skipped.
      required: [file]
      properties:
        file: {type: string, contentMediaType: application/octet-stream, description: The map or instance.}
        options: {type: string, contentMediaType: application/json, description: Options by name.}
        area: {type: string, contentMediaType: application/octet-stream, description: "A file with polygons, or corners."}
        addresses: {type: string, contentMediaType: application/octet-stream, description: "A file with points, or `osm`."}
        start_from: {type: string, description: "A solution, or a job's id."}
    LinkTotals:
      type: object
      required: [links, kilometres, to_serve]
      properties:
        links: {type: integer}
        kilometres: {type: [number, "null"], description: Null without longitudes and latitudes.}
        to_serve: {type: integer}
        example:
          type: object
          required: [link]
          properties:
            link: {type: string}
            name: {type: string}
            at: {type: array, items: {type: number}}
    Layers:
      type: array
      items:
        type: object
        required: [name, geometry, features, crs, read, columns]
        properties:
          name: {type: [string, "null"]}
          geometry: {enum: [lines, points, polygons, mixed, none]}
          features: {type: integer}
          crs: {type: [string, "null"]}
          read: {type: boolean}
          columns:
            type: array
            items:
              type: object
              required: [name, field, note, samples]
              properties:
                name: {type: string}
                field: {type: [string, "null"], description: Null if it is not read.}
                note: {type: [string, "null"], description: "Its unit, or what its codes mean."}
                samples: {type: array, items: {type: string}}
    Inspection:
      type: object
      required: [network, warnings, errors]
      properties:
        layers: {$ref: "#/components/schemas/Layers", description: Absent for OpenStreetMap and for instances.}
        address_layers: {$ref: "#/components/schemas/Layers", description: Of the file of addresses.}
        no_depot: {type: string, description: "For a map without a depot, the warning that says so."}
        crossings:
          description: Places where lines on one level cross without meeting.
          type: object
          properties:
            count: {type: integer}
            examples: {type: array, items: {type: array, items: {type: number}}}
        network:
          description: Null if there are errors.
          type: [object, "null"]
          properties:
            nodes: {type: integer}
            stops: {type: integer}
            depots: {type: integer}
            facilities: {type: integer}
            forbidden_turns: {type: integer}
            all: {$ref: "#/components/schemas/LinkTotals"}
            served: {$ref: "#/components/schemas/LinkTotals"}
            one_way: {$ref: "#/components/schemas/LinkTotals"}
            named: {$ref: "#/components/schemas/LinkTotals"}
            closed: {$ref: "#/components/schemas/LinkTotals"}
            size_limited: {$ref: "#/components/schemas/LinkTotals"}
            cut_off:
              $ref: "#/components/schemas/LinkTotals"
              description: Open links with no way in from the main network, or no way back.
            part_count: {type: integer, description: Parts that no open link joins.}
            parts: {type: array, description: The ten largest., items: {$ref: "#/components/schemas/LinkTotals"}}
        warnings: {type: array, items: {type: string}}
        errors: {$ref: "#/components/schemas/Faults"}
    MapOptions:
      type: object
      description: Only for maps and spreadsheets; see docs/maps.md.
      properties:
        depot_at: {type: [string, array], description: "`lon,lat`; repeatable, or a list."}
        facility_at: {type: [string, array], description: "`lon,lat`; repeatable, or a list."}
        capacity:
          type: [number, string, array]
          minimum: 0
          description: One number, or one for each demand of the addresses, such as `9000,20`.
        vehicles: {type: integer, minimum: 1, description: At each depot.}
        max_duration: {$ref: "#/components/schemas/Time"}
        fixed_cost: {type: number, minimum: 0, x-default: 0, description: For each route.}
        cost_factor: {type: number, minimum: 0, x-default: 1, description: For each metre.}
        time_cost: {type: number, minimum: 0, x-default: 0, description: For each second of a route.}
        overtime:
          type: [string, array]
          description: "`after,cost`, such as `8:00,0.005`: the cost of each later second, on top."
        speed_factor: {type: number, minimum: 0.01, maximum: 100, x-default: 1}
        shift: {type: [string, array], description: "`start,end`, such as `6:00,14:30`."}
        break:
          type: [string, array]
          description: "`duration,earliest,latest`, such as `0:30,3:00,4:30`; repeatable, or a list."
        open_end: {type: boolean, x-default: false}
        demand_per_km: {type: number, minimum: 0}
        serve: {type: [string, array], description: "Road classes, comma-separated, or `all`."}
        area:
          type: [string, object, array]
          description: "GeoJSON with polygons, or corners as `lon,lat,lon,lat,...`: two for a box."
        encoding: {type: string, description: Of a file that is neither Unicode nor Windows-1252.}
        profile: {enum: [truck, foot], x-default: truck}
        service_speed: {type: number, description: "km/h while serving: 10 by truck, 3 on foot."}
        facility_time: {$ref: "#/components/schemas/Time", description: For each unloading.}
        facility_hours:
          type: [string, array]
          description: "`open,close` or `open-close`, such as `7:00-15:30`; repeatable, or a list."
        u_turn_cost: {type: number, minimum: 0, description: "Metres: 120 by truck, 0 on foot."}
        snap_tolerance: {type: number, minimum: 0, x-default: 2, description: Metres.}
        height: {type: number, minimum: 0, maximum: 10, description: "The truck's, in metres: 3.5."}
        width: {type: number, minimum: 0, maximum: 10, description: "The truck's, in metres: 2.5."}
        length: {type: number, minimum: 0, maximum: 60, description: "The truck's, in metres."}
        weight: {type: number, minimum: 0, maximum: 200, description: "The laden truck's, in tonnes."}
        both_sides: {type: [string, array], description: Road classes whose two kerbs take a pass each.}
        driving_side: {enum: [right, left], x-default: right}
        column:
          type: [string, array]
          description: "`FIELD=COLUMN`, such as `oneway=Direction:FT,TF`; repeatable, or a list."
        layer: {type: [string, array], description: "A layer or sheet to read; repeatable, or a list."}
        crs: {type: string, description: "The file's coordinate system, such as `EPSG:27700`."}
        days: {type: [string, integer, array], description: "Names, a range such as `mon-fri`, or a number."}
        frequency:
          type: [string, integer, object, array]
          description: "On how many days to serve: `2`, or by road class `primary,secondary=5`; repeatable, or a list."
        addresses:
          type: [string, object]
          description: "GeoJSON, or `osm` for the map's own. A file is a part of a form. See docs/addresses.md."
        bin_weight: {type: [number, string, array], description: "The demand of a bin, or its several demands: 1."}
        bin_time: {type: number, minimum: 0, x-default: 0, description: Seconds for each bin.}
        address_column: {type: [string, array], description: "As `column`, for the addresses alone."}
        address_layer: {type: string, description: The layer or sheet that holds the addresses.}
        address_crs: {type: string, description: "As `crs`, for the addresses alone."}
    Options:
      allOf: [{$ref: "#/components/schemas/MapOptions"}]
      type: object
      properties:
        solver: {type: string, x-default: auto}
        time_limit:
          description: Seconds from the job's start, preparation included.
          type: number
          minimum: 0.001
          maximum: 2592000
          x-default: 10
        max_iterations:
          description: Alone, it replaces the time limit, and the routes repeat exactly.
          type: integer
          minimum: 0
        seed: {type: integer, minimum: 0, x-default: 1}
        threads: {type: integer, minimum: 1, maximum: 256, x-default: 1}
        replicas:
          description: Workers that search at once, from seeds that count up; the job gets the best.
          type: integer
          minimum: 1
          x-default: 1
        callback: {type: string, description: A URL that gets a Webhook; its host must be allowed.}
        params: {type: object, description: The solver's own; see /v1/solvers.}
        depots: {type: string, description: "Node ids, comma-separated, that replace the depots."}
        objective: {enum: [cost, vehicles, longest_route], x-default: cost}
        compactness:
          description: How much to favour routes that keep to a territory of their own.
          type: number
          minimum: 0
          maximum: 1
          x-default: 0
        balance:
          description: How much to favour routes, and days, of equal duration.
          type: number
          minimum: 0
          maximum: 1
          x-default: 0
        change_cost:
          description: >-
            What the search pays for each task that leaves its route or its day in `start_from`,
            which it needs. No part of `cost`.
          type: number
          minimum: 0
          x-default: 0
        bound: {type: boolean, x-default: true, description: Find a lower bound and stop on meeting it.}
        gap_limit:
          description: Stop at so much over the lower bound; 0.02 is 2%.
          type: number
          minimum: 0
          maximum: 1
          x-default: 0
        start_from:
          description: >-
            An earlier solution, or the id of a job that has one, to re-plan from. Its routes keep
            their `id`, `name` and order. One with `"locked": true` keeps its tasks, their order, its
            vehicle and its day, or the request is refused.
          type: [object, string]
    Rule:
      description: What a solver may support. One that lacks a rule refuses it by this name.
      enum: [streets, stops, several_depots, one_way, windy, vehicle_count, mixed_fleet,
             fixed_cost, max_duration, facilities, deliver, turns, kerbs, several_capacities,
             skills, end_depot, shift, depot_capacity, time_windows, optional_tasks, closed_links,
             size_limits, via_links, cost_factor, time_cost, overtime, speed_factor, breaks,
             open_end, several_windows, facility_hours, priorities, passes, reverse_demand,
             pinned_tasks, days, objective, compactness, balance, change_cost, start_from]
    Parameter:
      type: object
      required: [name, kind, help, default]
      properties:
        name: {type: string}
        kind: {type: string}
        help: {type: string}
        default: {}
        min: {type: number}
        max: {type: number}
        choices: {type: array, items: {type: string}}

    Id: {type: [string, integer], description: '`7` and `"7"` are the same.'}
    Amount: {type: number, minimum: 0}
    Load:
      description: One amount, or up to four (weight, volume, ...). In a capacity, null is no limit.
      type: [number, array]
      minimum: 0
      minItems: 1
      maxItems: 4
      items: {type: [number, "null"], minimum: 0}
    Time:
      description: A number, or seconds as `H:MM` or `H:MM:SS`. Answers have numbers.
      type: [number, string]
      minimum: 0
      pattern: '^\d+:[0-5]\d(:[0-5]\d)?$'
    Interval:
      description: From and until; null for no end.
      type: array
      minItems: 2
      maxItems: 2
      items:
        anyOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]
    Windows:
      description: When the work may begin; of a list of windows, one must hold.
      anyOf:
        - {$ref: "#/components/schemas/Interval"}
        - {type: array, minItems: 1, maxItems: 16, items: {$ref: "#/components/schemas/Interval"}}
    Skills: {type: array, items: {type: string}}
    Matrix:
      description: In the order of `nodes`; null where there is no way.
      type: array
      items: {type: array, items: {type: [number, "null"], minimum: 0}}
    Item:
      type: object
      properties:
        id: {$ref: "#/components/schemas/Id", description: "Defaults to the position, from 1."}
        name: {type: string}
        meta: {description: "Any JSON. It changes no route; a link's `highway` gives the words for a road without a name."}
    Place:
      allOf: [{$ref: "#/components/schemas/Item"}]
      description: At a node, or at the usable node nearest to `lon` and `lat`.
      properties:
        node: {$ref: "#/components/schemas/Id"}
        lon: {type: number}
        lat: {type: number}
    Days:
      description: Names of days.
      type: array
      minItems: 1
      maxItems: 62
      uniqueItems: true
      items: {$ref: "#/components/schemas/Id"}
    Task:
      type: object
      properties:
        demand: {$ref: "#/components/schemas/Load"}
        service_cost: {$ref: "#/components/schemas/Amount"}
        service_time: {$ref: "#/components/schemas/Amount"}
        time_window: {$ref: "#/components/schemas/Windows"}
        skills: {$ref: "#/components/schemas/Skills"}
        penalty: {$ref: "#/components/schemas/Amount"}
        priority:
          description: A route never serves a lower number after a higher one.
          type: integer
          minimum: 1
          maximum: 1000000
        route: {$ref: "#/components/schemas/Id", description: The only route that may serve it.}
        frequency:
          description: On how many evenly spaced days it is served.
          type: integer
          minimum: 1
          maximum: 62
        day_patterns:
          description: In place of `frequency`, the sets of days of which one is chosen.
          type: array
          minItems: 1
          maxItems: 256
          items: {$ref: "#/components/schemas/Days"}
    Address:
      allOf: [{$ref: "#/components/schemas/Item"}]
      properties:
        lon: {type: number}
        lat: {type: number}
        x: {type: number}
        y: {type: number}
        demand: {$ref: "#/components/schemas/Load"}
        bins: {type: number, minimum: 0, x-default: 1}
    Instance:
      type: object
      description: docs/instances.md gives each field's meaning and default.
      additionalProperties: false
      properties:
        name: {type: string}
        meta: {}
        attribution: {type: string, description: A credit that every result repeats.}
        days: {$ref: "#/components/schemas/Days", description: "A cycle that repeats, in order."}
        addresses:
          type: array
          description: Solvers ignore them, since their demands are part of their links'.
          items:
            allOf: [{$ref: "#/components/schemas/Address"}]
            required: [link]
            properties:
              link: {$ref: "#/components/schemas/Id"}
              side: {enum: [forward, backward], description: The pass that has it on the kerb.}
              along: {type: number, minimum: 0, maximum: 1, description: The share of the link before it.}
        unplaced_addresses:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Address"}]
            required: [reason]
            properties:
              reason: {enum: [no_position, far_from_streets, outside_area]}
        nodes:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Item"}]
            properties: {lon: {type: number}, lat: {type: number}, x: {type: number}, y: {type: number}}
        links:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Item"}, {$ref: "#/components/schemas/Task"}]
            required: [from, to]
            properties:
              from: {$ref: "#/components/schemas/Id"}
              to: {$ref: "#/components/schemas/Id"}
              oneway: {type: boolean}
              required: {type: boolean}
              cost: {$ref: "#/components/schemas/Amount"}
              time: {$ref: "#/components/schemas/Amount"}
              reverse_cost: {$ref: "#/components/schemas/Amount"}
              reverse_time: {$ref: "#/components/schemas/Amount"}
              reverse_service_cost: {$ref: "#/components/schemas/Amount"}
              reverse_service_time: {$ref: "#/components/schemas/Amount"}
              service: {enum: [either, forward, backward, both]}
              reverse_demand:
                $ref: "#/components/schemas/Load"
                description: With `service` both, of the pass from `to` to `from`.
              passes: {type: integer, minimum: 1, maximum: 20, x-default: 1, description: For each task.}
              closed: {type: boolean, description: Nobody drives or serves it.}
              max_height: {$ref: "#/components/schemas/Amount"}
              max_width: {$ref: "#/components/schemas/Amount"}
              max_length: {$ref: "#/components/schemas/Amount"}
              max_weight: {$ref: "#/components/schemas/Amount"}
              geometry:
                type: array
                items: {type: array, minItems: 2, maxItems: 3, items: {type: number}}
        stops:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Place"}, {$ref: "#/components/schemas/Task"}]
        depots:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Place"}]
            properties:
              capacity: {$ref: "#/components/schemas/Load"}
        facilities:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Place"}]
            properties:
              cost: {$ref: "#/components/schemas/Amount"}
              time: {$ref: "#/components/schemas/Amount"}
              time_window: {$ref: "#/components/schemas/Windows"}
        vehicles:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Item"}]
            properties:
              depot: {$ref: "#/components/schemas/Id"}
              end_depot: {$ref: "#/components/schemas/Id"}
              count: {type: integer, minimum: 0}
              capacity: {$ref: "#/components/schemas/Load"}
              max_duration: {$ref: "#/components/schemas/Time"}
              fixed_cost: {$ref: "#/components/schemas/Amount"}
              shift: {$ref: "#/components/schemas/Interval"}
              skills: {$ref: "#/components/schemas/Skills"}
              height: {$ref: "#/components/schemas/Amount"}
              width: {$ref: "#/components/schemas/Amount"}
              length: {$ref: "#/components/schemas/Amount"}
              weight: {$ref: "#/components/schemas/Amount"}
              cost_factor:
                description: Multiplies the cost of passes, hops and turns.
                type: number
                minimum: 0
                maximum: 1000000
                x-default: 1
              time_cost:
                $ref: "#/components/schemas/Amount"
                description: For each unit of a route's duration, waiting and breaks included.
              overtime:
                description: On top of `time_cost`, for each unit of duration past `after`.
                type: object
                required: [after, cost]
                properties:
                  after: {$ref: "#/components/schemas/Time"}
                  cost: {$ref: "#/components/schemas/Amount"}
              speed_factor:
                description: Divides the time of `drive` steps.
                type: number
                minimum: 0.000001
                maximum: 1000000
                x-default: 1
              breaks:
                description: In order. A route that ends by a break's latest start needs none.
                type: array
                maxItems: 8
                items:
                  type: object
                  required: [duration, after]
                  properties:
                    duration: {$ref: "#/components/schemas/Time"}
                    after:
                      description: Its earliest and latest start, from the route's `start_time`.
                      type: array
                      minItems: 2
                      maxItems: 2
                      items: {$ref: "#/components/schemas/Time"}
              open_end: {type: boolean, description: The route ends where its work ends.}
              days: {$ref: "#/components/schemas/Days", description: When it works; by default always.}
        turns:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Item"}]
            required: [from_link, to_link]
            oneOf: [{required: [via]}, {required: [via_links]}]
            properties:
              from_link: {$ref: "#/components/schemas/Id"}
              via: {$ref: "#/components/schemas/Id"}
              via_links:
                description: In place of `via`, the links driven between the two.
                type: array
                minItems: 1
                maxItems: 64
                items: {$ref: "#/components/schemas/Id"}
              to_link: {$ref: "#/components/schemas/Id"}
              forbidden: {type: boolean}
              cost: {$ref: "#/components/schemas/Amount"}
              time: {$ref: "#/components/schemas/Amount"}
        turn_costs:
          type: object
          propertyNames: {enum: [straight, left, right, u_turn]}
          additionalProperties: {$ref: "#/components/schemas/Amount"}
        u_turns: {enum: [anywhere, dead_ends]}
        flow: {enum: [collect, deliver]}
        travel:
          type: object
          properties:
            metric: {enum: [euclidean, euclidean_rounded, haversine]}
            speed: {type: number, exclusiveMinimum: 0}
            costs: {$ref: "#/components/schemas/Matrix"}
            times: {$ref: "#/components/schemas/Matrix"}

    Solution:
      type: object
      required: [cost, service_cost, deadhead_cost, facility_cost, fixed_cost, penalty_cost,
                 duration, longest_duration, duration_spread, overlap, task_distance, complete,
                 final, solver, seed, iterations, routes, unserved, warnings]
      properties:
        cost: {type: number, description: The sum of the seven parts below.}
        lower_bound:
          type: [number, "null"]
          description: No plan that serves the same mandatory tasks costs less. Null if there is none.
        gap: {type: [number, "null"], description: "`cost` / `lower_bound` - 1."}
        optimal: {type: boolean, description: The cost is proved to be the least.}
        service_cost: {type: number}
        deadhead_cost: {type: number, description: Turns included.}
        facility_cost: {type: number}
        fixed_cost: {type: number}
        penalty_cost: {type: number}
        time_cost: {type: number}
        overtime_cost: {type: number}
        duration: {type: number, description: Of all routes together.}
        longest_duration: {type: number}
        duration_spread: {type: number, description: The longest route less the shortest.}
        overlap: {type: number, description: The route overlapping index; 0 is none.}
        task_distance: {type: number, description: The mean cost between two tasks of a route.}
        moved_tasks: {type: integer, description: With start_from; tasks that changed route or day.}
        changed_days: {type: integer, description: With start_from and days; tasks that changed day.}
        day_spread:
          type: number
          description: With days. The longest day less the shortest, of those on which a vehicle works.
        days: {type: array, items: {$ref: "#/components/schemas/Day"}}
        complete: {type: boolean, description: No mandatory task is left out.}
        final: {type: boolean, description: The job has ended.}
        solver: {type: string}
        seed: {type: integer}
        iterations: {type: integer}
        attribution: {type: string, description: The instance's.}
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
        unserved: {type: array, items: {$ref: "#/components/schemas/Unserved"}}
        warnings: {type: array, items: {type: string}}
    Day:
      type: object
      description: The sums over one day's routes.
      required: [name, routes, cost, duration, distance, load]
      properties:
        name: {type: string}
        routes: {type: integer}
        cost: {type: number}
        duration: {type: number}
        distance: {type: number}
        load: {$ref: "#/components/schemas/Load"}
    Route:
      type: object
      description: >-
        Every route has an `id` and the figures from `distance` to `trips`, except in a solution
        that an earlier version stored.
      required: [vehicle, depot, cost, start_time, duration, load, steps]
      properties:
        id: {type: string, description: It stays the same through re-planning.}
        name: {type: string, description: From `start_from`.}
        locked: {const: true, description: From `start_from`.}
        day: {type: string, description: Only in an instance with days.}
        vehicle: {type: string}
        depot: {type: string}
        cost: {type: number}
        start_time: {type: number}
        duration: {type: number}
        distance: {type: number, description: 'The `cost` of driving its links or hops, before any rates.'}
        waiting: {type: number, description: Part of the duration.}
        break_time: {type: number, description: Part of the duration.}
        breaks: {type: integer}
        trips: {type: integer, description: Runs of tasks between facility visits.}
        load: {$ref: "#/components/schemas/Load", description: The demand of all its tasks.}
        steps: {type: array, items: {$ref: "#/components/schemas/Step"}}
    Step:
      type: object
      required: [type, time, load]
      oneOf:
        - {properties: {type: {const: drive}}, required: [from, to]}
        - {properties: {type: {const: serve}}, required: [link, from, to]}
        - {properties: {type: {const: stop}}, required: [stop, node]}
        - {properties: {type: {const: facility}}, required: [facility, node]}
        - {properties: {type: {const: break}}, required: [node, duration]}
      properties:
        type: {enum: [drive, serve, stop, facility, break]}
        link: {type: string}
        from: {type: string}
        to: {type: string}
        reversed: {const: true, description: A loop driven against its geometry.}
        stop: {type: string}
        facility: {type: string}
        node: {type: string}
        time: {type: number, description: When it starts.}
        duration: {type: number, description: Of a break.}
        load: {$ref: "#/components/schemas/Load", description: On board after it.}
    Unserved:
      type: object
      required: [reason, detail]
      oneOf: [{required: [link]}, {required: [stop]}]
      properties:
        link: {type: string}
        stop: {type: string}
        direction: {enum: [forward, backward], description: Of a link that is served both ways.}
        reason:
          enum: [closed, unreachable, no_return, too_large, skills, over_capacity, time_window,
                 over_duration, days, fleet_full, skipped]
        detail: {type: string}
