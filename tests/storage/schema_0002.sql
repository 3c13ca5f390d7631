-- A SQLite database at schema 0002, written by the first release on 2027-01-25 at 09:00Z.
-- tests/scenarios/test_upgrade.py says what it holds.
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE calendar (
	workspace VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	person VARCHAR NOT NULL, 
	admin VARCHAR NOT NULL, 
	source VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	secret VARCHAR NOT NULL, 
	reading VARCHAR NOT NULL, 
	etag VARCHAR NOT NULL, 
	modified VARCHAR NOT NULL, 
	added_at DATETIME NOT NULL, 
	read_at DATETIME NOT NULL, 
	until DATETIME NOT NULL, 
	error VARCHAR, 
	takes_events BOOLEAN, 
	PRIMARY KEY (workspace, id)
);
INSERT INTO "calendar" VALUES('T0SANDBOX','f2dd24e85ca8','U0000000004','','file','chi.ics','','{"busy":[["2027-02-05T09:00:00Z","2027-02-05T10:00:00Z"]]}','','','2027-01-25 09:00:00.000000','2027-01-25 09:00:00.000000','2028-02-29 00:00:00.000000',NULL,NULL);
CREATE TABLE click (
	id INTEGER NOT NULL, 
	workspace VARCHAR NOT NULL, 
	meeting VARCHAR NOT NULL, 
	payload VARCHAR NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "click" VALUES(1,'T0SANDBOX','fa9986aacfee','{"move":"accept","meeting":"fa9986aacfee","user":"U0000000003","at":"2027-01-25T09:00:17Z","ref":1,"response_url":"http://127.0.0.1:41917/respond/21a7518e018ba469ab990a1b","channel":"D0000000011","ts":"1800867606.000005"}');
CREATE TABLE draft (
	workspace VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	host VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	payload VARCHAR NOT NULL, 
	PRIMARY KEY (workspace, id)
);
INSERT INTO "draft" VALUES('T0SANDBOX','51954ea508ff','U0000000001','2027-01-25 09:00:10.000000','{"host":"U0000000001","at":"2027-01-25T09:00:10Z","channel":"C0000000007","text":"Town hall with <#C0000000029|crowd> at Feb 8 10:00","request":{"zone":"Europe/Berlin","title":"Town hall","groups":[{"mentions":[{"kind":"channel","id":"C0000000029","label":"crowd"}]}],"times":["2027-02-08T09:00:00Z"]},"members":{"C0000000029":["U0000000016","U0000000017","U0000000018","U0000000019","U0000000020","U0000000021","U0000000022","U0000000023","U0000000024","U0000000025","U0000000026","U0000000027","U0000000028"]},"id":"51954ea508ff"}');
INSERT INTO "draft" VALUES('T0SANDBOX','6b595cb07e07','U0000000002','2027-01-25 09:00:17.000000','{"host":"U0000000002","at":"2027-01-25T09:00:17Z","channel":"C0000000007","text":"Lunch with <@U0000000004|chi> at Feb 5 10:00 or Feb 5 12:00","id":"6b595cb07e07"}');
CREATE TABLE invitee (
	workspace VARCHAR NOT NULL, 
	meeting VARCHAR NOT NULL, 
	person VARCHAR NOT NULL, 
	is_open BOOLEAN NOT NULL, 
	ends_at DATETIME NOT NULL, 
	holds VARCHAR NOT NULL, 
	PRIMARY KEY (workspace, meeting, person)
);
INSERT INTO "invitee" VALUES('T0SANDBOX','994c9cd862ee','U0000000001',0,'2027-02-24 09:30:00.000000','[{"meeting":"994c9cd862ee","title":"Weekly","kind":"booked","since":"2027-01-25T09:00:00Z","spans":[["2027-02-03T09:00:00Z","2027-02-03T09:30:00Z"],["2027-02-17T09:00:00Z","2027-02-17T09:30:00Z"],["2027-02-24T09:00:00Z","2027-02-24T09:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','994c9cd862ee','U0000000002',0,'2027-02-24 09:30:00.000000','[{"meeting":"994c9cd862ee","title":"Weekly","kind":"booked","since":"2027-01-25T09:00:00Z","spans":[["2027-02-03T09:00:00Z","2027-02-03T09:30:00Z"],["2027-02-17T09:00:00Z","2027-02-17T09:30:00Z"],["2027-02-24T09:00:00Z","2027-02-24T09:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','994c9cd862ee','U0000000003',0,'2027-02-24 09:30:00.000000','[{"meeting":"994c9cd862ee","title":"Weekly","kind":"booked","since":"2027-01-25T09:00:00Z","spans":[["2027-02-03T09:00:00Z","2027-02-03T09:30:00Z"],["2027-02-17T09:00:00Z","2027-02-17T09:30:00Z"],["2027-02-24T09:00:00Z","2027-02-24T09:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','fa9986aacfee','U0000000001',1,'9000-01-01 00:00:00.000000','[{"meeting":"fa9986aacfee","title":"Review","kind":"pending","since":"2027-01-25T09:00:06Z","spans":[["2027-02-04T13:00:00Z","2027-02-04T13:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','fa9986aacfee','U0000000002',1,'9000-01-01 00:00:00.000000','[{"meeting":"fa9986aacfee","title":"Review","kind":"pending","since":"2027-01-25T09:00:06Z","spans":[["2027-02-04T13:00:00Z","2027-02-04T13:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','fa9986aacfee','U0000000003',1,'9000-01-01 00:00:00.000000','[]');
INSERT INTO "invitee" VALUES('T0SANDBOX','fa9986aacfee','U0000000008',1,'9000-01-01 00:00:00.000000','[]');
INSERT INTO "invitee" VALUES('T0SANDBOX','865e689bdfa5','U0000000001',1,'9000-01-01 00:00:00.000000','[{"meeting":"865e689bdfa5","title":"Clinic","kind":"pending","since":"2027-01-25T09:00:06Z","spans":[["2027-02-05T13:00:00Z","2027-02-05T13:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','865e689bdfa5','U0000000005',1,'9000-01-01 00:00:00.000000','[{"meeting":"865e689bdfa5","title":"Clinic","kind":"pending","since":"2027-01-25T09:00:08Z","spans":[["2027-02-05T13:00:00Z","2027-02-05T13:30:00Z"]]}]');
INSERT INTO "invitee" VALUES('T0SANDBOX','865e689bdfa5','U0000000006',1,'9000-01-01 00:00:00.000000','[]');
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
INSERT INTO "job" VALUES(1,'T0SANDBOX','purge::','purge','slow','','',0,'2027-01-26 09:00:00.000000',0,NULL,NULL,NULL);
INSERT INTO "job" VALUES(3,'T0SANDBOX','judge:fa9986aacfee:','judge','decide','','',0,'2027-01-25 09:00:17.000000',0,'fa9986aacfee',NULL,NULL);
INSERT INTO "job" VALUES(11,'T0SANDBOX','judge:865e689bdfa5:','judge','decide','','',0,'2027-01-26 12:30:08.500000',0,'865e689bdfa5',NULL,NULL);
INSERT INTO "job" VALUES(12,'T0SANDBOX','message:865e689bdfa5:ballot:1:U0000000006','message','slack','ballot:1:U0000000006','chat.postMessage',40,'2027-01-25 09:00:17.000000',0,'865e689bdfa5',NULL,NULL);
INSERT INTO "job" VALUES(13,'T0SANDBOX','message:865e689bdfa5:card:0:','message','slack','card:0:','chat.postMessage',0,'2027-01-25 09:00:17.000000',0,'865e689bdfa5',NULL,NULL);
INSERT INTO "job" VALUES(14,'T0SANDBOX','reply:8d3e9c726c59949e','reply','slack','{"user":"U0000000006","response_url":"http://127.0.0.1:41917/respond/41d2e5cc487c182d95a258f4","view":{"text":"Clinic: You have joined. The details are in your DM with me.","blocks":[{"type":"header","text":{"type":"plain_text","text":"Clinic","emoji":false}},{"type":"section","text":{"type":"plain_text","text":"You have joined. The details are in your DM with me.","emoji":false}}]},"asked_at":"2027-01-25T09:00:17Z"}','',0,'2027-01-25 09:00:17.000000',0,NULL,NULL,NULL);
INSERT INTO "job" VALUES(15,'T0SANDBOX','request:aacd1da92aeb2f9c','request','slack','{"draft":"6b595cb07e07","user":"U0000000002","at":"2027-01-25T09:00:17Z","response_url":"http://127.0.0.1:41917/respond/baf34fb1468de800e7b76ffe"}','',0,'2027-01-25 09:00:17.000000',0,'6b595cb07e07',NULL,NULL);
INSERT INTO "job" VALUES(16,'T0SANDBOX','subcommand:eaae3d9ac7fc0cf4','subcommand','slack','{"asker":{"user":"U0000000003","at":"2027-01-25T09:00:17Z","response_url":"http://127.0.0.1:41917/respond/ee75e70d335b7c9e39b2b8c8"},"name":"hours","words":"10-18"}','',0,'2027-01-25 09:00:17.000000',0,NULL,NULL,NULL);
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
INSERT INTO "meeting" VALUES('T0SANDBOX','994c9cd862ee','U0000000001',0,'2027-02-24 09:30:00.000000',5,'{"id":"994c9cd862ee","host":"U0000000001","title":"Weekly","zone":"Europe/Berlin","duration":"PT30M","groups":[{"members":["U0000000001"]},{"members":["U0000000002","U0000000003"]}],"channel":"C0000000007","repeat":{"count":4},"status":"awarded","round":1,"last_round":1,"announced_at":"2027-01-25T09:00:00Z","deadline":"2027-01-25T13:00:00Z","slots":[{"id":0,"round":1,"spans":[["2027-02-03T09:00:00Z","2027-02-03T09:30:00Z"],["2027-02-10T09:00:00Z","2027-02-10T09:30:00Z"],["2027-02-17T09:00:00Z","2027-02-17T09:30:00Z"],["2027-02-24T09:00:00Z","2027-02-24T09:30:00Z"]],"cutoff":"2027-01-25T09:00:00Z","released":true,"bids":{"U0000000001":{"answer":"accept","at":"2027-01-25T09:00:00Z","holding":true},"U0000000002":{"answer":"accept","at":"2027-01-25T09:00:00Z","holding":true},"U0000000003":{"answer":"accept","at":"2027-01-25T09:00:00Z","holding":true}},"stress":[0.0,0.0,0.0,0.0]}],"only_optional_since":"2027-01-25T09:00:00Z","clicked_at":"2027-01-25T09:00:00Z","delegations":[{"person":"U0000000003","delegate":"U0000000004"}],"award":{"slot":0,"at":"2027-01-25T09:00:00Z","occurrences":[{"span":["2027-02-03T09:00:00Z","2027-02-03T09:30:00Z"],"original":"2027-02-03T09:00:00Z"},{"span":["2027-02-10T09:00:00Z","2027-02-10T09:30:00Z"],"original":"2027-02-10T09:00:00Z","cancelled":true},{"span":["2027-02-17T09:00:00Z","2027-02-17T09:30:00Z"],"original":"2027-02-17T09:00:00Z"},{"span":["2027-02-24T09:00:00Z","2027-02-24T09:30:00Z"],"original":"2027-02-24T09:00:00Z"}],"attendees":["U0000000001","U0000000002","U0000000003"]},"outcomes":[{"kind":"booked","at":"2027-01-25T09:00:00Z","round":1,"sequence":0,"span":["2027-02-03T09:00:00Z","2027-02-03T09:30:00Z"]},{"kind":"cancelled","at":"2027-01-25T09:00:02Z","round":1,"sequence":1,"span":["2027-02-10T09:00:00Z","2027-02-10T09:30:00Z"],"occurrence":"2027-02-10T09:00:00Z"}]}');
INSERT INTO "meeting" VALUES('T0SANDBOX','fa9986aacfee','U0000000001',1,'9000-01-01 00:00:00.000000',3,'{"id":"fa9986aacfee","host":"U0000000001","title":"Review","zone":"Europe/Berlin","duration":"PT30M","groups":[{"members":["U0000000001"]},{"members":["U0000000002","U0000000003","U0000000008"]}],"channel":"C0000000007","round":1,"last_round":1,"announced_at":"2027-01-25T09:00:06Z","deadline":"2027-01-25T13:00:06Z","slots":[{"id":0,"round":1,"spans":[["2027-02-04T09:00:00Z","2027-02-04T09:30:00Z"]],"cutoff":"2027-02-04T08:45:00Z","released":true,"bids":{"U0000000001":{"answer":"accept","at":"2027-01-25T09:00:06Z"},"U0000000002":{"answer":"refuse","at":"2027-01-25T09:00:06Z"}},"stress":[0.0,0.0,0.0,0.0]},{"id":1,"round":1,"spans":[["2027-02-04T13:00:00Z","2027-02-04T13:30:00Z"]],"cutoff":"2027-02-04T12:45:00Z","bids":{"U0000000001":{"answer":"accept","at":"2027-01-25T09:00:06Z","holding":true},"U0000000002":{"answer":"accept","at":"2027-01-25T09:00:06Z","holding":true}},"stress":[0.0,0.0,0.0,0.0]}],"clicked_at":"2027-01-25T09:00:06Z"}');
INSERT INTO "meeting" VALUES('T0SANDBOX','865e689bdfa5','U0000000001',1,'9000-01-01 00:00:00.000000',4,'{"id":"865e689bdfa5","host":"U0000000001","title":"Clinic","zone":"Europe/Berlin","duration":"PT30M","groups":[{"members":["U0000000001"]},{"members":["U0000000005","U0000000006"],"count":1,"kind":"open"}],"channel":"C0000000007","audience":["U0000000001","U0000000002","U0000000003","U0000000004","U0000000005","U0000000006","U0000000008"],"round":1,"last_round":1,"announced_at":"2027-01-25T09:00:06Z","deadline":"2027-01-27T16:00:00Z","slots":[{"id":0,"round":1,"spans":[["2027-02-05T13:00:00Z","2027-02-05T13:30:00Z"]],"cutoff":"2027-02-05T12:45:00Z","bids":{"U0000000001":{"answer":"accept","at":"2027-01-25T09:00:06Z","holding":true},"U0000000005":{"answer":"accept","at":"2027-01-25T09:00:08Z","holding":true}},"stress":[0.0,0.0,0.0,0.0]}],"clicked_at":"2027-01-25T09:00:17Z","asked_late":{"U0000000005":"2027-01-25T09:00:08Z","U0000000006":"2027-01-25T09:00:17Z"}}');
CREATE TABLE message (
	workspace VARCHAR NOT NULL, 
	meeting VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	in_doubt BOOLEAN NOT NULL, 
	redirected BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	digest VARCHAR, 
	error VARCHAR, 
	response_url VARCHAR, 
	edited_at DATETIME, 
	response_until DATETIME, 
	PRIMARY KEY (workspace, meeting, "key")
);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','card:0:',0,0,'C0000000007','1800867600.000005','3e1a90c452603b842735fc3f45368093',NULL,NULL,'2027-01-25 09:00:02.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','ballot:1:U0000000001',0,0,'D0000000009','1800867600.000007','cce66d2060300fd03de024287f8432d2',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','ballot:1:U0000000002',0,0,'D0000000010','1800867600.000008','cce66d2060300fd03de024287f8432d2',NULL,NULL,'2027-01-25 09:00:00.000000','2027-01-25 09:29:00.000000');
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','ballot:1:U0000000003',0,0,'D0000000011','1800867600.000009','cce66d2060300fd03de024287f8432d2',NULL,NULL,'2027-01-25 09:00:00.000000','2027-01-25 09:29:00.000000');
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','outcome:0:',0,0,'C0000000007','1800867600.000014','006b052927abf21ad3e0bde746e95ab9',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','file:0:',0,0,'C0000000007','F0000000119','shared',NULL,NULL,NULL,NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','result:0:U0000000001',0,0,'D0000000009','1800867600.000016','828386e7020eb17dc23cc938313f9688',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','result:0:U0000000002',0,0,'D0000000010','1800867600.000017','828386e7020eb17dc23cc938313f9688',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','result:0:U0000000003',0,0,'D0000000011','1800867600.000018','828386e7020eb17dc23cc938313f9688',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','outcome:1:',0,0,'C0000000007','1800867602.000004','01c1d67929d4d39eaf75452e00487916',NULL,NULL,'2027-01-25 09:00:02.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','file:1:',0,0,'C0000000007','F0000000168','shared',NULL,NULL,NULL,NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','result:1:U0000000001',0,0,'D0000000009','1800867602.000006','92a4d59365d48584df17833743fd19c1',NULL,NULL,'2027-01-25 09:00:02.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','result:1:U0000000002',0,0,'D0000000010','1800867602.000007','92a4d59365d48584df17833743fd19c1',NULL,NULL,'2027-01-25 09:00:02.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','result:1:U0000000003',0,0,'D0000000011','1800867602.000008','92a4d59365d48584df17833743fd19c1',NULL,NULL,'2027-01-25 09:00:02.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','994c9cd862ee','delegation:0:U0000000004',0,0,'D0000000012','1800867602.000013','6fe5423c09d5c4eb864a7795c5aab17f',NULL,NULL,'2027-01-25 09:00:02.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','fa9986aacfee','card:0:',0,0,'C0000000007','1800867606.000001','08cf9960246e9368aab0843887033b8b',NULL,NULL,'2027-01-25 09:00:08.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','fa9986aacfee','ballot:1:U0000000001',0,0,'D0000000009','1800867606.000003','ab6adbf0d4f7abc9d73d2c3d4befedb7',NULL,NULL,'2027-01-25 09:00:06.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','fa9986aacfee','ballot:1:U0000000002',0,0,'D0000000010','1800867606.000004','1c21116449928261fed53eae6fa35926',NULL,NULL,'2027-01-25 09:00:06.000000','2027-01-25 09:29:06.000000');
INSERT INTO "message" VALUES('T0SANDBOX','fa9986aacfee','ballot:1:U0000000003',0,0,'D0000000011','1800867606.000005','64903c022779b0cd8cb4379cc59629eb',NULL,NULL,'2027-01-25 09:00:06.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','fa9986aacfee','ballot:1:U0000000008',0,0,'D0000000015','1800867606.000006','05d8231bf24ecd17007e0cbfec0c2189',NULL,NULL,'2027-01-25 09:00:06.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','865e689bdfa5','card:0:',0,0,'C0000000007','1800867606.000012','afec5a5a00cc4eff2ac738a9f4a5a120',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','865e689bdfa5','ballot:1:U0000000001',0,0,'D0000000009','1800867606.000014','d5fc36b59e8f31e2456b196e8432652c',NULL,NULL,'2027-01-25 09:00:06.000000',NULL);
INSERT INTO "message" VALUES('T0SANDBOX','865e689bdfa5','ballot:1:U0000000005',0,0,'D0000000013','1800867608.000003','9581dbde846e85ae3376e9a57e4688bd',NULL,NULL,'2027-01-25 09:00:08.000000','2027-01-25 09:29:08.000000');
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
INSERT INTO "person" VALUES('T0SANDBOX','U0000000008','Eva','eva@example.org',1,0,0,0,1,0,'Europe/Amsterdam','{"zone":"Europe/Amsterdam","country":"NL","hours":[[[480,960]],[[480,960]],[[480,960]],[[480,960]],[[480,960]],[[480,960]],[[480,960]]]}','fa9986aacfee','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000004','Chi','chi@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000001','Pm','pm@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,'994c9cd862ee','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000002','Ana','ana@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,'994c9cd862ee','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000003','Ben','ben@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,'994c9cd862ee','2027-01-25 09:00:00.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000005','Outsider','outsider@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,'865e689bdfa5','2027-01-25 09:00:06.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000006','Admin','admin@example.org',1,1,0,0,1,0,'Europe/Berlin',NULL,'865e689bdfa5','2027-01-25 09:00:06.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0SANDBOX','Convener','',1,0,1,0,1,0,NULL,NULL,NULL,'2027-01-25 09:00:06.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000016','Crowd0','crowd0@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000017','Crowd1','crowd1@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000018','Crowd2','crowd2@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000019','Crowd3','crowd3@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000020','Crowd4','crowd4@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000021','Crowd5','crowd5@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000022','Crowd6','crowd6@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000023','Crowd7','crowd7@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000024','Crowd8','crowd8@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000025','Crowd9','crowd9@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000026','Crowd10','crowd10@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000027','Crowd11','crowd11@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
INSERT INTO "person" VALUES('T0SANDBOX','U0000000028','Crowd12','crowd12@example.org',1,0,0,0,1,0,'Europe/Berlin',NULL,NULL,'2027-01-25 09:00:10.000000',NULL);
CREATE TABLE receipt (
	workspace VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	PRIMARY KEY (workspace, "key")
);
INSERT INTO "receipt" VALUES('T0SANDBOX','e3095e17aeec12d447ffaf0a7c80ce228bd1ce0d7cc980d5779c80095a0c67c7','2027-01-25 09:00:00.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','subcommand:30591c1ed89f26cf','2027-01-25 09:00:00.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','Ev0000000034','2027-01-25 09:00:00.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','reply:dbfcdbafc84f290c','2027-01-25 09:00:00.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','4b3a4a8926169061ddcf1955a59ac72b548d7de5cbf4d36be42db434e108f92f','2027-01-25 09:00:00.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','d66598c1adf1e37251ed86322cf7aad9f182e79e2fd1c97f605ed9619758aee0','2027-01-25 09:00:06.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','450db1989a36a46fd91537e915b8ba197b98a76d64ec8a5664761e5dcaa5c700','2027-01-25 09:00:06.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','c256be7501a6a26ff8fe5bc20d888d49291201a792fbcdc3da1b64256e1cf91d','2027-01-25 09:00:10.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','5480a8289db0016e5f9931162f59ad50417cb9b92c09e0e7c7b746b0782b2ebc','2027-01-25 09:00:17.000000');
INSERT INTO "receipt" VALUES('T0SANDBOX','0df1d865f29c84d68b0536a5fc0ea37fee758595b77e1222e8572bb845d5ab6c','2027-01-25 09:00:17.000000');
CREATE INDEX meeting_by_host ON meeting (workspace, host, ends_at);
CREATE INDEX meeting_by_end ON meeting (workspace, ends_at);
CREATE INDEX invitee_by_person ON invitee (workspace, person, ends_at);
CREATE INDEX click_by_meeting ON click (workspace, meeting);
CREATE UNIQUE INDEX job_by_key ON job (workspace, "key");
CREATE INDEX job_by_due ON job (workspace, lane, due_at);
CREATE INDEX calendar_by_person ON calendar (workspace, person);
COMMIT;
