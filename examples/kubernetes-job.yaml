# An indexed Job that masks a tree on a shared volume. Unlike the other recipes, our tests do not run this one.
# When it is complete, run in a pod with the same volume:
#   maskpipe merge /data/clean.shards -o /data/clean.stats.json
apiVersion: batch/v1
kind: Job
metadata:
  name: maskpipe
spec:
  completionMode: Indexed
  completions: 200
  parallelism: 20
  backoffLimitPerIndex: 3
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: maskpipe
          image: your-image-with-maskpipe
          # Kubernetes tells a pod its index, but not the number of completions.
          command: [maskpipe, -d, /data/names.mpd, /data/logs, --out-dir, /data/clean, --shard, auto/200, --jobs, "1"]
          volumeMounts:
            - { name: data, mountPath: /data }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: data }
