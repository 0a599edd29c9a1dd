openapi: 3.0.3
info:
  title: Homeboard
  version: "1"
  description: >-
    Under /v2 the routes, but for batch, are those of Amazon's retired List API.
    Every GET also answers HEAD. In a request, a number or a boolean may stand for a string,
    and a null field counts as absent unless that would widen a delete.
    The routes outside /v1 and /v2 are ntfy's, and ignore the options that they do not know.
    Any other DELETE refuses a query or a body that it would not act on.
servers:
  - url: http://127.0.0.1:8787
security:
  - householdKey: []

paths:
  /v1/pair:
    post:
      summary: Trade a pairing code for a key
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [code], properties: {code: {oneOf: [type: string, type: integer]}, name: {type: string, maxLength: 100}}}
            example: {code: "0123456789"}
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [key, id, household], properties: {key: {type: string}, id: {type: string}, household: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/keys:
    get:
      summary: The household's keys
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [keys], properties: {keys: {type: array, items: {$ref: "#/components/schemas/Key"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/keys/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    put:
      summary: Name a key. An empty name removes the name
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, properties: {name: {type: string, maxLength: 100}}}
            example: {name: Home Assistant}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Key"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Revoke a key
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/cards/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    put:
      summary: Add or replace a card
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewCard"}
            example: {title: Dinner, text: Soup at seven}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Card"}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: The same as PUT, for senders that can only POST
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewCard"}
            example: {title: Dinner, text: Soup at seven}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Card"}
        default: {$ref: "#/components/responses/Error"}
    patch:
      summary: Change some fields. An empty string or array takes one away, and null leaves it as it is
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewCard"}
            example: {value: 3.2, unit: kW, icon: "mdi:solar-power", color: amber, progress: 64, series: [1, 3.2], rows: [{text: Football, at: "2027-01-15T17:30:00Z"}], priority: 4, expiresIn: 2h, staleAfter: 30m, dismissible: true}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Card"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: One card
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Card"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Take a card off the board
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/cards/{id}/image:
    parameters:
      - $ref: "#/components/parameters/id"
    put:
      summary: Give a card a picture. It stays when the card is put again
      requestBody:
        required: true
        content: {image/*: {schema: {type: string, format: binary, description: "A JPEG or PNG of at most 4,000,000 bytes"}}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Take its picture away
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/pictures/{link}:
    parameters:
      - $ref: "#/components/parameters/link"
    get:
      summary: A card's picture. The link is the credential
      security: []
      responses:
        "200": {description: A JPEG or PNG, content: {image/*: {schema: {type: string, format: binary}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/cards:
    post:
      summary: Put several cards as one change, all or none. New ones keep the array's order
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: array, maxItems: 250, items: {allOf: [{$ref: "#/components/schemas/NewCard"}], required: [id]}}
            example: [{id: outside, title: Outside, value: -2.5, unit: °C}]
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Cards"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: The cards in the order shown, with those whose showAt is still to come
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Cards"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Clear the board
      parameters:
        - {name: all, in: query, required: true, schema: {type: boolean, enum: [true]}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/settings:
    patch:
      summary: Choose how widgets show times. An empty clock follows the household's locale again
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, properties: {clock: {type: string, enum: [12h, 24h, ""]}}}
            example: {clock: 24h}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Settings"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: The settings in force
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Settings"}
        default: {$ref: "#/components/responses/Error"}
  /v1/events:
    get:
      summary: The household's events after a cursor, oldest first
      parameters:
        - {name: after, in: query, schema: {type: string}, description: "A cursor, an event's id, or now for only a cursor. By default, the oldest event that is kept comes first"}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: object
                required: [events, cursor, wake, missed]
                properties:
                  events: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/Event"}}
                  cursor: {type: string}
                  wake: {type: string, nullable: true, description: "A WebSocket URL to open within five minutes. A message on it means: read now"}
                  missed: {type: boolean, description: "Events after the cursor are no longer kept, or it is from another history"}
        default: {$ref: "#/components/responses/Error"}
  /v1/objects/{namespace}/{key}:
    parameters:
      - $ref: "#/components/parameters/namespace"
      - $ref: "#/components/parameters/key"
    put:
      summary: Keep JSON in the data store of the household's devices
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Content"}
            example: {open: true}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Address"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: The stored content
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Content"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Remove it from the devices
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/objects:
    get:
      summary: Where there are objects
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [objects], properties: {objects: {type: array, items: {$ref: "#/components/schemas/Address"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/devices:
    get:
      summary: Each device, and whether it is up to date
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [devices], properties: {devices: {type: array, items: {$ref: "#/components/schemas/Device"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/export:
    get:
      summary: All that is stored about the household and its account
      parameters:
        - $ref: "#/components/parameters/nextToken"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [items, nextToken], properties: {items: {type: array, items: {$ref: "#/components/schemas/Record"}}, nextToken: {$ref: "#/components/schemas/NextToken"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/broadcasts/{namespace}/{key}:
    parameters:
      - $ref: "#/components/parameters/namespace"
      - $ref: "#/components/parameters/key"
    put:
      summary: Keep JSON on every device
      security: [operatorKey: []]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Content"}
            example: {open: true}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Address"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Remove it from every device
      security: [operatorKey: []]
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/broadcasts:
    get:
      summary: How far each broadcast has got
      security: [operatorKey: []]
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [broadcasts], properties: {broadcasts: {type: array, items: {$ref: "#/components/schemas/Broadcast"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/failed:
    get:
      summary: What could not be delivered
      security: [operatorKey: []]
      parameters:
        - $ref: "#/components/parameters/nextToken"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [failed, nextToken], properties: {failed: {type: array, items: {$ref: "#/components/schemas/Failure"}}, nextToken: {$ref: "#/components/schemas/NextToken"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/failed/{id}/retry:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      summary: Try it again
      security: [operatorKey: []]
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/cameras/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    put:
      summary: Add or change a camera
      description: The body may be what GET returned. createdAt and grant are ignored, and classes must be unchanged.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {id: {type: string}, name: {type: string}, online: {type: boolean}}}
            example: {name: Garden}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Camera"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: One camera
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Camera"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Remove a camera with its detections
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/cameras:
    get:
      summary: The account's cameras
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [cameras, grant, history], properties: {history: {$ref: "#/components/schemas/History"}, cameras: {type: array, items: {$ref: "#/components/schemas/Camera"}}, grant: {$ref: "#/components/schemas/Grant"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/cameras/{id}/detections:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      summary: Store one detection, or up to 1,000
      description: The body may also be a page that GET returned.
      requestBody:
        required: true
        content:
          application/json:
            schema: {oneOf: [{$ref: "#/components/schemas/Detection"}, {type: array, items: {$ref: "#/components/schemas/Detection"}}]}
            example: {id: visit-1, class: person, time: "2026-01-31T18:30:00Z"}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Counts"}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: Detections, newest first
      parameters:
        - $ref: "#/components/parameters/ids"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/nextToken"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [detections, nextToken], properties: {detections: {type: array, items: {$ref: "#/components/schemas/Detection"}}, nextToken: {$ref: "#/components/schemas/NextToken"}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Delete by ids, by from and to, or all. The same fields may go in a JSON body instead
      parameters:
        - $ref: "#/components/parameters/ids"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/all"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/cameras/{id}/detections/{detection}/image:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/detection"
    put:
      summary: Attach a JPEG or PNG of up to 4,000,000 bytes
      requestBody:
        required: true
        content:
          image/*: {schema: {type: string, format: binary}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v1/cameras/{id}/deletions:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      summary: What was deleted, oldest first
      parameters:
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [deletions, after], properties: {deletions: {type: array, items: {$ref: "#/components/schemas/Deletion"}}, after: {type: integer}, missed: {type: boolean, description: "Only there, and true, if after was from another table. The feed then starts at its beginning"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/images/{link}:
    parameters:
      - $ref: "#/components/parameters/link"
    get:
      summary: A detection's image. The link is the credential, for an hour. The widget's lasts as long as its detection
      security: []
      responses:
        "200": {description: A JPEG or PNG, content: {image/*: {schema: {type: string, format: binary}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/assets/{name}:
    parameters:
      - $ref: "#/components/parameters/name"
    get:
      summary: A widget's icon or preview
      security: []
      responses:
        "200": {description: A JPEG or PNG, content: {image/*: {schema: {type: string, format: binary}}}}
        default: {$ref: "#/components/responses/Error"}
  /v2/householdlists:
    get:
      summary: The lists, default ones first
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [lists, history], properties: {history: {$ref: "#/components/schemas/History"}, lists: {type: array, items: {$ref: "#/components/schemas/List"}}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Create a list
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewList"}
            example: {name: Packing, state: active}
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/List"}
        default: {$ref: "#/components/responses/Error"}
  /v2/householdlists/{listId}:
    parameters:
      - $ref: "#/components/parameters/listId"
    put:
      summary: Rename, archive or restore a list, at its version
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ListChange"}
            example: {name: Camping, state: active, version: 1}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/List"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Delete a list
      responses:
        "200": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /v2/householdlists/{listId}/items:
    parameters:
      - $ref: "#/components/parameters/listId"
    post:
      summary: Add an item
      parameters:
        - $ref: "#/components/parameters/idempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewItem"}
            example: {value: Tent, status: active}
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Item"}
        default: {$ref: "#/components/responses/Error"}
  /v2/householdlists/{listId}/batch:
    parameters:
      - $ref: "#/components/parameters/listId"
    post:
      summary: Add up to 1,000 items, all or none
      description: The body may be a page of a list, of which only the items are read.
      parameters:
        - $ref: "#/components/parameters/idempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [items], properties: {items: {type: array, minItems: 1, maxItems: 1000, items: {$ref: "#/components/schemas/NewItem"}}}}
            example: {items: [{value: Stove, status: active}]}
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Item"}}, repeated: {$ref: "#/components/schemas/Repeated"}}}
        default: {$ref: "#/components/responses/Error"}
  /v2/householdlists/{listId}/{status}:
    parameters:
      - $ref: "#/components/parameters/listId"
      - $ref: "#/components/parameters/status"
    get:
      summary: A list with 100 of its items, newest first
      parameters:
        - $ref: "#/components/parameters/nextToken"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ListPage"}
        default: {$ref: "#/components/responses/Error"}
  /v2/householdlists/{listId}/items/{itemId}:
    parameters:
      - $ref: "#/components/parameters/listId"
      - $ref: "#/components/parameters/itemId"
    get:
      summary: One item
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Item"}
        default: {$ref: "#/components/responses/Error"}
    put:
      summary: Change an item, at its version
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ItemChange"}
            example: {value: Tent, status: completed, version: 1}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Item"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Delete an item
      responses:
        "200": {description: Done}
        default: {$ref: "#/components/responses/Error"}
  /:
    post:
      summary: Publish a message as JSON, by ntfy's protocol (see ntfy.md)
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NtfyMessage"}
            example: {topic: home, title: Backup, message: Done, priority: 2, tags: [tada], sequence_id: backup}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
    put:
      summary: The same as POST
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NtfyMessage"}
            example: {topic: home, title: Backup, message: Done, priority: 2, tags: [tada], sequence_id: backup}
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
  /{topic}:
    parameters:
      - $ref: "#/components/parameters/topic"
      - $ref: "#/components/parameters/ntfyTitle"
      - $ref: "#/components/parameters/ntfyPriority"
      - $ref: "#/components/parameters/ntfyTags"
    post:
      summary: Publish the body as a message
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      requestBody:
        content:
          text/plain:
            schema: {type: string}
            example: Ready to be emptied
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
    put:
      summary: The same as POST
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      requestBody:
        content:
          text/plain:
            schema: {type: string}
            example: Ready to be emptied
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
  /{topic}/{sequenceId}:
    parameters:
      - $ref: "#/components/parameters/topic"
      - $ref: "#/components/parameters/sequenceId"
      - $ref: "#/components/parameters/ntfyTitle"
      - $ref: "#/components/parameters/ntfyPriority"
      - $ref: "#/components/parameters/ntfyTags"
    post:
      summary: Publish or replace a message
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      requestBody:
        content:
          text/plain:
            schema: {type: string}
            example: Ready to be emptied
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
    put:
      summary: The same as POST
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      requestBody:
        content:
          text/plain:
            schema: {type: string}
            example: Ready to be emptied
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
    delete:
      summary: Remove a message
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
  /{topic}/{sequenceId}/clear:
    parameters:
      - $ref: "#/components/parameters/topic"
      - $ref: "#/components/parameters/sequenceId"
    put:
      summary: Remove a message
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}
  /{topic}/{sequenceId}/read:
    parameters:
      - $ref: "#/components/parameters/topic"
      - $ref: "#/components/parameters/sequenceId"
    put:
      summary: Remove a message
      security: [householdKey: [], ntfyBasic: [], ntfyQuery: []]
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema: {$ref: "#/components/schemas/NtfyEvent"}
        default: {$ref: "#/components/responses/NtfyError"}

components:
  securitySchemes:
    householdKey: {type: http, scheme: bearer}
    operatorKey: {type: http, scheme: bearer}
    ntfyBasic: {type: http, scheme: basic, description: "A household's key, as the user name or the password"}
    ntfyQuery: {type: apiKey, in: query, name: auth, description: "The Authorization header's value, in base64"}
  responses:
    NtfyError:
      description: A refusal in ntfy's form. The error names the cause.
      content:
        application/json:
          schema: {type: object, required: [code, http, error], properties: {code: {type: integer}, http: {type: integer}, error: {type: string}}}
    Error:
      description: A refusal. The message names the cause.
      content:
        application/json:
          schema: {type: object, required: [type, message], properties: {type: {type: string}, message: {type: string}, Message: {type: string, description: "The same text, in a 403 under /v2"}}}
  parameters:
    idempotencyKey: {name: Idempotency-Key, in: header, schema: {type: string, maxLength: 200}, description: "For a day, a request with the same key, list and items adds nothing, and gets the first answer"}
    id: {name: id, in: path, required: true, schema: {type: string}}
    namespace: {name: namespace, in: path, required: true, schema: {type: string}}
    key: {name: key, in: path, required: true, schema: {type: string}}
    detection: {name: detection, in: path, required: true, schema: {type: string}}
    link: {name: link, in: path, required: true, schema: {type: string}}
    name: {name: name, in: path, required: true, schema: {type: string}}
    listId: {name: listId, in: path, required: true, schema: {type: string}}
    itemId: {name: itemId, in: path, required: true, schema: {type: string}}
    status: {name: status, in: path, required: true, schema: {$ref: "#/components/schemas/Status"}}
    nextToken: {name: nextToken, in: query, description: From the page before, schema: {type: string}}
    ids: {name: ids, in: query, description: Separated by commas without spaces, schema: {type: string}}
    from: {name: from, in: query, description: Inclusive, schema: {$ref: "#/components/schemas/Time"}}
    to: {name: to, in: query, description: Inclusive, schema: {$ref: "#/components/schemas/Time"}}
    limit: {name: limit, in: query, description: Page size, schema: {type: integer, minimum: 1, maximum: 100}}
    all: {name: all, in: query, description: Every detection, schema: {type: boolean, enum: [true]}}
    after: {name: after, in: query, description: The last reply's after, schema: {type: integer, minimum: 0}}
    topic: {name: topic, in: path, required: true, description: Neither v1 nor v2, schema: {type: string, pattern: "^[A-Za-z0-9_-]{1,64}$"}}
    sequenceId: {name: sequenceId, in: path, required: true, schema: {type: string, pattern: "^[A-Za-z0-9_-]{1,64}$"}}
    ntfyTitle: {name: X-Title, in: header, schema: {type: string}}
    ntfyPriority: {name: X-Priority, in: header, description: "1 to 5, min, low, default, high, max or urgent", schema: {type: string}}
    ntfyTags: {name: X-Tags, in: header, description: Separated by commas, schema: {type: string}}
  schemas:
    History: {type: string, description: "It changes when the household's data is replaced, by a fresh table or a restore. It may be empty"}
    Repeated: {type: boolean, description: "Only there, and true, if an earlier request with this Idempotency-Key added the items"}
    NtfyMessage:
      type: object
      required: [topic]
      additionalProperties: true
      properties:
        topic: {type: string, pattern: "^[A-Za-z0-9_-]{1,64}$"}
        title: {type: string, description: Cut at 100 characters}
        message: {type: string, description: "Cut at 1,000 characters"}
        priority: {type: integer, minimum: 0, maximum: 5}
        tags: {type: array, items: {type: string}, description: The first that is known becomes the icon}
        sequence_id: {type: string, pattern: "^[A-Za-z0-9_-]{1,64}$"}
    NtfyEvent:
      type: object
      required: [id, time, expires, event, topic]
      properties:
        id: {type: string}
        time: {type: integer}
        expires: {type: integer}
        event: {type: string, enum: [message, message_clear, message_delete]}
        topic: {type: string}
        sequence_id: {type: string}
        title: {type: string}
        message: {type: string}
        priority: {type: integer}
        tags: {type: array, items: {type: string}}
    Time: {type: string, format: date-time}
    NextToken: {type: string, nullable: true}
    Status: {type: string, enum: [active, completed]}
    State: {type: string, enum: [active, archived]}
    Grant: {type: string, enum: [linked, link again]}
    Content: {oneOf: [type: object, {type: array, items: {}}]}
    Key:
      type: object
      required: [id, createdAt, current]
      properties:
        id: {type: string}
        createdAt: {$ref: "#/components/schemas/Time"}
        current: {type: boolean}
        name: {type: string, maxLength: 100}
    Text: {oneOf: [type: string, type: number, type: boolean]}
    Duration: {description: "Seconds, or like 90m, 2h or 3d", oneOf: [type: number, type: string]}
    Row:
      type: object
      required: [text]
      properties:
        text: {type: string, maxLength: 120}
        at: {$ref: "#/components/schemas/Time"}
        until: {$ref: "#/components/schemas/Time"}
    Action:
      type: object
      required: [id, label]
      properties:
        id: {type: string, maxLength: 64}
        label: {type: string, maxLength: 40}
        dismiss: {type: boolean, description: The card goes once this is pressed}
    Event:
      type: object
      required: [id, type, time]
      properties:
        id: {type: string}
        type: {type: string, enum: [card.action, card.dismissed, widget.event, list.changed, detections.deleted]}
        time: {$ref: "#/components/schemas/Time"}
        card: {type: string, description: For card.action and card.dismissed}
        action: {type: string, description: For card.action}
        widget: {type: string, description: For widget.event}
        arguments: {type: array, items: {}, description: For widget.event}
        device: {type: string, description: Where the tap was}
        list: {type: string, description: For list.changed}
        camera: {type: string, description: For detections.deleted}
    NewCard:
      type: object
      description: Any field may be null or left out, but a card needs something to show. Texts have the limits of Card.
      properties:
        id: {$ref: "#/components/schemas/Text"}
        title: {$ref: "#/components/schemas/Text"}
        text: {$ref: "#/components/schemas/Text"}
        value: {$ref: "#/components/schemas/Text"}
        unit: {$ref: "#/components/schemas/Text"}
        icon: {type: string, description: "A Material Design Icons name, with or without mdi:"}
        color: {type: string, description: "#rrggbb, or red, orange, amber, yellow, green, teal, blue, purple, pink, grey or white"}
        progress: {type: number, minimum: 0, maximum: 100}
        series: {type: array, maxItems: 48, items: {type: number}}
        rows: {type: array, maxItems: 12, items: {$ref: "#/components/schemas/Row"}}
        priority: {type: integer, minimum: 1, maximum: 5, default: 3}
        showAt: {$ref: "#/components/schemas/Time"}
        expiresAt: {$ref: "#/components/schemas/Time"}
        dismissible: {type: boolean, description: By default true unless the card has a value}
        actions: {type: array, maxItems: 3, items: {$ref: "#/components/schemas/Action"}}
        expiresIn: {$ref: "#/components/schemas/Duration"}
        staleAfter: {$ref: "#/components/schemas/Duration"}
    Card:
      type: object
      required: [id, title, text]
      properties:
        id: {type: string, maxLength: 128}
        title: {type: string, maxLength: 100}
        text: {type: string, maxLength: 1000}
        value: {type: string, maxLength: 40}
        unit: {type: string, maxLength: 20}
        icon: {type: string, description: "A Material Design Icons name, with or without mdi:"}
        color: {type: string, description: "#rrggbb, or red, orange, amber, yellow, green, teal, blue, purple, pink, grey or white"}
        progress: {type: number, minimum: 0, maximum: 100}
        series: {type: array, maxItems: 48, items: {type: number}}
        rows: {type: array, maxItems: 12, items: {$ref: "#/components/schemas/Row"}}
        priority: {type: integer, minimum: 1, maximum: 5, default: 3}
        showAt: {$ref: "#/components/schemas/Time"}
        expiresAt: {$ref: "#/components/schemas/Time"}
        dismissible: {type: boolean, description: By default true unless the card has a value}
        actions: {type: array, maxItems: 3, items: {$ref: "#/components/schemas/Action"}}
        staleAfter: {type: number, description: Seconds}
        image: {type: string, description: The link to its picture. It is ignored when the card is put back}
    Cards: {type: object, required: [cards], properties: {cards: {type: array, items: {$ref: "#/components/schemas/Card"}}}}
    Settings: {type: object, required: [clock], properties: {clock: {type: string, enum: [12h, 24h]}}}
    Address:
      type: object
      required: [namespace, key]
      properties:
        namespace: {type: string}
        key: {type: string}
    Device:
      type: object
      required: [id, region, widgets, inSync, lastResult, lastAttempt, nextAttempt, failure, deviceError]
      properties:
        id: {type: string}
        region: {type: string, enum: [NA, EU, FE]}
        widgets: {type: array, items: {type: string}}
        inSync: {type: boolean}
        lastResult: {type: string, nullable: true}
        lastAttempt: {type: string, nullable: true}
        nextAttempt: {type: string, nullable: true}
        failure: {type: object, nullable: true, required: [cause, message], properties: {cause: {type: string}, message: {type: string}}}
        deviceError: {type: string, nullable: true}
    Record:
      type: object
      required: [kind]
      additionalProperties: true
      properties:
        kind:
          type: string
          enum: [household, key, device, card, listCopy, object, list, listItem, camera, detection, deletion, event]
    Broadcast:
      type: object
      required: [namespace, key, removed, done, devices, visited, delivered]
      properties:
        namespace: {type: string}
        key: {type: string}
        removed: {type: boolean}
        done: {type: boolean}
        devices: {type: integer}
        visited: {type: integer}
        delivered: {type: integer}
    Failure:
      type: object
      required: [id, since, kind, subject, part, cause, message]
      properties:
        id: {type: string}
        since: {$ref: "#/components/schemas/Time"}
        kind: {type: string}
        subject: {type: string}
        part: {type: string}
        cause: {type: string}
        message: {type: string}
    Camera:
      type: object
      required: [id, name, online, classes, createdAt]
      properties:
        id: {type: string}
        name: {type: string, maxLength: 128}
        online: {type: boolean}
        classes: {type: array, items: {type: string}}
        createdAt: {$ref: "#/components/schemas/Time"}
        grant: {$ref: "#/components/schemas/Grant"}
    Detection:
      type: object
      required: [id, class, time]
      properties:
        id: {type: string, maxLength: 256}
        class: {type: string, enum: [person, package]}
        time: {$ref: "#/components/schemas/Time"}
        eventIdentifier: {type: string, readOnly: true}
        mediaId: {type: string}
        objectIdentifier: {type: string}
        frameIndex: {type: integer}
        frameWidthInPixels: {type: integer}
        frameHeightInPixels: {type: integer}
        frameImageUri: {type: string}
        croppedImageUri: {type: string}
    Counts:
      type: object
      required: [stored, duplicate, deleted, expired, classOff]
      properties:
        stored: {type: integer}
        duplicate: {type: integer}
        deleted: {type: integer}
        expired: {type: integer}
        classOff: {type: integer}
    Deletion:
      type: object
      required: [sequence, deletedAt]
      oneOf: [required: [ids], required: [from, to]]
      properties:
        sequence: {type: integer}
        deletedAt: {$ref: "#/components/schemas/Time"}
        ids: {type: array, items: {type: string}}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
    NewList:
      type: object
      required: [name]
      properties:
        name: {type: string, maxLength: 256}
        state: {type: string, description: Ignored. A new list is active}
    ListChange:
      type: object
      required: [version]
      properties:
        name: {type: string, maxLength: 256}
        state: {$ref: "#/components/schemas/State"}
        version: {type: integer}
    List:
      type: object
      required: [listId, name, state, version, statusMap]
      properties:
        listId: {type: string}
        name: {type: string, maxLength: 256}
        state: {$ref: "#/components/schemas/State"}
        version: {type: integer}
        statusMap:
          type: array
          items: {type: object, required: [href, status], properties: {href: {type: string}, status: {type: string}}}
    ListPage:
      type: object
      required: [listId, name, state, version, items, links, history]
      properties:
        history: {$ref: "#/components/schemas/History"}
        listId: {type: string}
        name: {type: string, maxLength: 256}
        state: {$ref: "#/components/schemas/State"}
        version: {type: integer}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
        links: {type: object, required: [next], properties: {next: {type: string, nullable: true}}}
    NewItem:
      type: object
      required: [value, status]
      properties:
        value: {type: string, maxLength: 256}
        status: {$ref: "#/components/schemas/Status"}
    ItemChange:
      type: object
      required: [version]
      properties:
        value: {type: string, maxLength: 256}
        status: {$ref: "#/components/schemas/Status"}
        version: {type: integer}
    Item:
      type: object
      required: [id, value, status, version, createdTime, updatedTime, href]
      properties:
        id: {type: string}
        value: {type: string, maxLength: 256}
        status: {$ref: "#/components/schemas/Status"}
        version: {type: integer}
        createdTime: {type: string}
        updatedTime: {type: string}
        href: {type: string}
        repeated: {$ref: "#/components/schemas/Repeated"}
