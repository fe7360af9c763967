apiVersion: apps/v1
kind: Deployment
metadata:
  name: arcroute-worker
spec:
  replicas: 3
  selector:
    matchLabels: {app: arcroute-worker}
  template:
    metadata:
      labels: {app: arcroute-worker}
    spec:
      # Or Kubernetes would set ARCROUTE_PORT itself.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
      containers:
        - name: arcroute
          image: arcroute:0.1.0
          args: [worker, --workers=2, --port=8080, --drain=30]
          env:
            - name: ARCROUTE_DB
              valueFrom:
                secretKeyRef: {name: arcroute, key: db}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 1Gi}
            # Two jobs of the API's --max-memory fit. With less, the second waits for the first.
            limits: {memory: 7Gi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
