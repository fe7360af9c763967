# It needs the secret and a first key; docs/scaling.md has the commands.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: arcroute-api
spec:
  replicas: 2
  selector:
    matchLabels: {app: arcroute-api}
  template:
    metadata:
      labels: {app: arcroute-api}
    spec:
      # Or Kubernetes would set ARCROUTE_PORT itself.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
      containers:
        - name: arcroute
          image: arcroute:0.1.0
          args: [serve, --workers=0, --drain=10, --max-memory=3G]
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
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
---
apiVersion: v1
kind: Service
metadata:
  name: arcroute
spec:
  selector: {app: arcroute-api}
  ports:
    - {port: 80, targetPort: http}
