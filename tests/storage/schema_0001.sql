-- A SQLite database at schema 0001, on 2027-01-25 at 09:31Z: dev1 has an open question.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE click (
	id INTEGER NOT NULL, 
	workspace VARCHAR NOT NULL, 
	meeting VARCHAR NOT NULL, 
	payload VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE draft (
	workspace VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	host VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	payload VARCHAR NOT NULL, 
	PRIMARY KEY (workspace, id)
);
CREATE TABLE invitee (
	workspace VARCHAR NOT NULL, 
	meeting VARCHAR NOT NULL, 
	person VARCHAR NOT NULL, 
	is_open BOOLEAN NOT NULL, 
	ends_at DATETIME NOT NULL, 
	holds VARCHAR NOT NULL, 
	PRIMARY KEY (workspace, meeting, person)
);
INSERT INTO "invitee" VALUES('T0SANDBOX','e3d5d1a759c3','U0000000001',1,'9000-01-01 00:00:00.000000','[{"meeting":"e3d5d1a759c3","title":"Design review","kind":"pending","since":"2027-01-25T09:00:00Z","spans":[["2027-02-03T08:00:00Z","2027-02-03T08:45:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','e3d5d1a759c3','U0000000002',1,'9000-01-01 00:00:00.000000','[]');
INSERT INTO "invitee" VALUES('T0SANDBOX','e3d5d1a759c3','U0000000003',1,'9000-01-01 00:00:00.000000','[{"meeting":"e3d5d1a759c3","title":"Design review","kind":"pending","since":"2027-01-25T09:00:00Z","spans":[["2027-02-03T08:00:00Z","2027-02-03T08:45:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','e3d5d1a759c3','U0000000004',1,'9000-01-01 00:00:00.000000','[]');
CREATE TABLE job (
	id INTEGER NOT NULL, 
	workspace VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	payload VARCHAR NOT NULL, 
	method VARCHAR NOT NULL, 
	priority INTEGER NOT NULL, 
	due_at DATETIME NOT NULL, 
	attempts INTEGER NOT NULL, 
	meeting VARCHAR, 
	lease VARCHAR, 
	again_at DATETIME, 
	PRIMARY KEY (id)
);
INSERT INTO "job" VALUES(8,'T0SANDBOX','judge:e3d5d1a759c3:','judge','decide','','',0,'2027-01-25 10:00:00.000000',0,'e3d5d1a759c3',NULL,NULL);
CREATE TABLE meeting (
	workspace VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	host VARCHAR NOT NULL, 
	is_open BOOLEAN NOT NULL, 
	ends_at DATETIME NOT NULL, 
	version INTEGER NOT NULL, 
	state VARCHAR NOT NULL, 
	PRIMARY KEY (workspace, id)
);
INSERT INTO "meeting" VALUES('T0SANDBOX','e3d5d1a759c3','U0000000001',1,'9000-01-01 00:00:00.000000',3,'{"id":"e3d5d1a759c3","host":"U0000000001","title":"Design review","zone":"Europe/Berlin","duration":"PT45M","groups":[{"members":["U0000000001"]},{"members":["U0000000002","U0000000003","U0000000004"],"count":2}],"channel":"C0000000005","round":1,"last_round":1,"announced_at":"2027-01-25T09:00:00Z","deadline":"2027-01-27T05:00:00Z","slots":[{"id":0,"round":1,"spans":[["2027-02-03T08:00:00Z","2027-02-03T08:45:00Z"]],"cutoff":"2027-02-03T07:45:00Z","bids":{"U0000000001":{"answer":"accept","at":"2027-01-25T09:00:00Z","holding":true},"U0000000002":{"answer":"doubtful","at":"2027-01-25T09:00:00Z"},"U0000000003":{"answer":"accept","at":"2027-01-25T09:00:00Z","holding":true},"U0000000004":{"answer":"doubtful","at":"2027-01-25T09:00:00Z"}},"stress":[0.0,0.0,1.5625,0.0],"outside":2}],"questions":[{"id":0,"person":"U0000000002","slot":0,"group":1,"round":1,"lapses_at":"2027-01-26T02:00:00Z"}],"negotiating":true,"only_optional_since":"2027-01-25T09:00:00Z","clicked_at":"2027-01-25T09:00:00Z"}');
CREATE TABLE message (
	workspace VARCHAR NOT NULL, 
	meeting VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	in_doubt BOOLEAN NOT NULL, 
	redirected BOOLEAN NOT NULL, 
	edits INTEGER NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	digest VARCHAR, 
	error VARCHAR, 
	response_url VARCHAR, 
	edited_at DATETIME, 
	response_until DATETIME, 
	PRIMARY KEY (workspace, meeting, "key")
);
INSERT INTO "message" VALUES('T0SANDBOX','e3d5d1a759c3','card:0:',0,0,2,'C0000000005','1800867600.000002','fd6901b0835dff0cd14fd2111f9ca159',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','e3d5d1a759c3','ballot:1:U0000000001',0,0,0,'D0000000019','1800867600.000003','a0debceffc3a01f41af307a5aff7cdee',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','e3d5d1a759c3','ballot:1:U0000000002',0,0,1,'D0000000035','1800867600.000004','aa9bb368bf529d04ecbd22441b6ab789',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','e3d5d1a759c3','ballot:1:U0000000003',0,0,1,'D0000000051','1800867600.000005','2cf869e47f722679848fb97b965e4977',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','e3d5d1a759c3','ballot:1:U0000000004',0,0,1,'D0000000067','1800867600.000006','813d1a5e1d2e91a97d355b324492ae08',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','e3d5d1a759c3','question:0:U0000000002',0,0,0,'D0000000035','1800867610.000000','1b0effeb04892b96f17186a2f84046a8',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
CREATE TABLE pause (
	workspace VARCHAR NOT NULL, 
	method VARCHAR NOT NULL, 
	until DATETIME NOT NULL, 
	PRIMARY KEY (workspace, method)
);
CREATE TABLE person (
	workspace VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	is_admin BOOLEAN NOT NULL, 
	is_bot BOOLEAN NOT NULL, 
	is_room BOOLEAN NOT NULL, 
	follows_slack BOOLEAN NOT NULL, 
	has_agent BOOLEAN NOT NULL, 
	slack_zone VARCHAR, 
	working_time VARCHAR, 
	first_meeting VARCHAR, 
	checked_at DATETIME, 
	home_seen_at DATETIME, 
	PRIMARY KEY (workspace, id)
);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000001','Pm','pm@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,'e3d5d1a759c3','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000002','Dev1','dev1@example.org',1,0,0,0,1,0,'Asia/Tokyo',NULL,'e3d5d1a759c3','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000003','Dev2','dev2@example.org',1,0,0,0,1,0,'Asia/Kolkata',NULL,'e3d5d1a759c3','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000004','Dev3','dev3@example.org',1,0,0,0,1,0,'Europe/London',NULL,'e3d5d1a759c3','2027-01-25 09:00:00.000000',NULL);
CREATE TABLE receipt (
	workspace VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	PRIMARY KEY (workspace, "key")
);
INSERT INTO "receipt" VALUES('T0SANDBOX','0f6e4cdd7d95d64185a647b6c131b65e7c17c118beab0d82fe23939b08802929','2027-01-25 09:00:00.000000');
CREATE INDEX meeting_by_host ON meeting (workspace, host, ends_at);
CREATE INDEX meeting_by_end ON meeting (workspace, ends_at);
CREATE INDEX invitee_by_person ON invitee (workspace, person, ends_at);
CREATE INDEX click_by_meeting ON click (workspace, meeting);
CREATE UNIQUE INDEX job_by_key ON job (workspace, "key");
CREATE INDEX job_by_due ON job (workspace, lane, due_at);
COMMIT;
