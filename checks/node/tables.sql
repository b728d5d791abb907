-- Stand-ins for the tables of the public Malloy projects, which come without their data.
-- Each has the columns that the models use, under the last part of the table's path.

CREATE TABLE aircraft (tail_num TEXT, aircraft_model_code TEXT, year_built INT, name TEXT, state TEXT);
CREATE TABLE aircraft_models (aircraft_model_code TEXT, manufacturer TEXT, model TEXT, seats INT, engines INT);
CREATE TABLE airports (
  id INT, code TEXT, fac_type TEXT, fac_use TEXT, faa_region TEXT, faa_dist TEXT, city TEXT, county TEXT, state TEXT,
  full_name TEXT, own_type TEXT, longitude DOUBLE, latitude DOUBLE, elevation INT, major TEXT, cntl_twr TEXT
);
CREATE TABLE carriers (code TEXT, name TEXT, nickname TEXT);
CREATE TABLE flights (
  id2 INT, carrier TEXT, origin TEXT, destination TEXT, flight_num TEXT, flight_time INT, tail_num TEXT,
  dep_time TIMESTAMP, arr_time TIMESTAMP, dep_delay INT, arr_delay INT, taxi_out INT, taxi_in INT, distance INT,
  cancelled TEXT, diverted TEXT
);
CREATE TABLE flights_cubed (
  agg_level TEXT, origin TEXT, destination TEXT, carrier TEXT, tail_num TEXT, dep_date DATE, _total_distance INT,
  _carrier_count INT, _origin_count INT, _destination_count INT, _plane_count INT, _flight_count INT
);

CREATE TABLE auto_recalls (
  "Report Received Date" DATE, "NHTSA ID" TEXT, "Manufacturer" TEXT, "Subject" TEXT, "Recall Type" TEXT,
  "Recall Description" TEXT, "Potentially Affected" INT
);
CREATE TABLE usa_names (state TEXT, gender TEXT, year INT, name TEXT, number INT);
CREATE TABLE rates_of_exchange (data STRUCT(country_currency_desc TEXT, exchange_rate TEXT, record_date DATE)[]);

CREATE TABLE names (nconst TEXT, primaryName TEXT, birthYear INT, deathYear INT);
CREATE TABLE principals (tconst TEXT, nconst TEXT, ordering INT, category TEXT, job TEXT, characters STRUCT(value TEXT)[]);
CREATE TABLE titles (
  tconst TEXT, primaryTitle TEXT, startYear INT, runtimeMinutes INT, genres STRUCT(value TEXT)[],
  averageRating DOUBLE, numVotes INT
);

CREATE TABLE customers (customer_id INT, full_name TEXT, state TEXT);
CREATE TABLE inventory_items (
  id INT, product_id INT, created_at TIMESTAMP, sold_at TIMESTAMP, cost DOUBLE, product_category TEXT,
  product_name TEXT, product_brand TEXT, product_retail_price DOUBLE, product_department TEXT
);
CREATE TABLE order_items (
  id INT, order_id INT, user_id INT, customer_id INT, product_id INT, inventory_item_id INT, status TEXT,
  sale_price DOUBLE, created_at TIMESTAMP, shipped_at TIMESTAMP, delivered_at TIMESTAMP, returned_at TIMESTAMP
);
CREATE TABLE orders (
  id INT, brand TEXT, region TEXT, tenant TEXT, status TEXT, amount DOUBLE, ordered_at DATE, order_date DATE
);
CREATE TABLE products (
  id INT, product_id INT, name TEXT, brand TEXT, category TEXT, department TEXT, cost DOUBLE, retail_price DOUBLE
);
CREATE TABLE regions (state TEXT, region TEXT);
CREATE TABLE subscriptions (
  subscription_id INT, account_name TEXT, plan TEXT, industry TEXT, country TEXT, status TEXT, seats INT, mrr DOUBLE,
  started_at DATE
);
CREATE TABLE users (
  id INT, first_name TEXT, last_name TEXT, email TEXT, age INT, gender TEXT, city TEXT, state TEXT, country TEXT,
  traffic_source TEXT, created_at TIMESTAMP
);

CREATE TABLE "full" (id INT, "by" TEXT, type TEXT, time INT, url TEXT, title TEXT, score INT);
CREATE TABLE images (object_id INT, title TEXT, original_image_url TEXT);
CREATE TABLE objects (
  object_id INT, object_begin_date INT, classification TEXT, department TEXT, artist_display_name TEXT, country TEXT
);
CREATE TABLE ga_sessions_20170801 (
  fullVisitorId TEXT, visitStartTime INT,
  totals STRUCT(visits INT, hits INT, pageviews INT, transactionRevenue INT),
  trafficSource STRUCT(source TEXT), device STRUCT(browser TEXT, deviceCategory TEXT), geoNetwork STRUCT(region TEXT),
  hits STRUCT(
    page STRUCT(pageTitle TEXT), latencyTracking STRUCT(pageLoadTime INT),
    product STRUCT(productRevenue INT, productQuantity INT, v2ProductCategory TEXT)[]
  )[]
);
CREATE TABLE ga_sample AS FROM ga_sessions_20170801;
CREATE TABLE "events_*" (
  event_date TEXT, event_name TEXT, event_timestamp BIGINT, user_pseudo_id TEXT,
  event_params STRUCT(key TEXT, value STRUCT(string_value TEXT, int_value INT, float_value DOUBLE, double_value DOUBLE))[],
  user_properties STRUCT(key TEXT)[], items STRUCT(item_id TEXT, item_name TEXT, quantity INT)[],
  geo STRUCT(country TEXT), device STRUCT(category TEXT, operating_system TEXT),
  traffic_source STRUCT(source TEXT, medium TEXT, name TEXT)
);
