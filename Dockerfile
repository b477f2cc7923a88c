ARG BUILD_IMAGE=rust:1.95-bookworm
ARG RUNTIME_IMAGE=busybox:1.37-musl

FROM ${BUILD_IMAGE} AS build
SHELL ["/bin/bash", "-o", "pipefail", "-c"]
WORKDIR /build
COPY Cargo.toml Cargo.lock askama.toml build.rs ./
COPY benches benches
COPY corpus corpus
COPY src src
# The shipped corpus is compiled in. The runtime image gets the binary, its libraries and the CA certificates.
RUN cargo build --release --locked \
    && install -D target/release/imigate /image/usr/local/bin/imigate \
    && install -D -m 644 /etc/ssl/certs/ca-certificates.crt /image/etc/ssl/certs/ca-certificates.crt \
    && ldd target/release/imigate | grep -o '/[^ ]*' | xargs -I '{}' install -D '{}' '/image{}'

FROM ${RUNTIME_IMAGE}
COPY --from=build /image /
# No shell in between: it would drop inputs whose names have a hyphen, and keep signals from imigate.
ENTRYPOINT ["/usr/local/bin/imigate"]
CMD ["action"]
