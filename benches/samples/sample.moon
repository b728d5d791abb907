# One service.
service_0: {
  host: "orders.example"
  port: 8080
  active: true
  zones: [north; south; 3 4]
  budget: {cores: 2 ratio: 0.25}
}
