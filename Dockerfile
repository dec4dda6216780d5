FROM python:3.11-slim-bookworm AS build
WORKDIR /source
RUN python -m venv /opt/piledriving
COPY requirements.txt constraints.txt ./
RUN /opt/piledriving/bin/pip install --no-cache-dir -c constraints.txt -r requirements.txt
COPY . .
RUN /opt/piledriving/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 piledriving \
    && install -d -o piledriving -g piledriving -m 700 /data
COPY --from=build /opt/piledriving /opt/piledriving
ENV PATH=/opt/piledriving/bin:$PATH PILEDRIVING_DATA=/data PYTHONUNBUFFERED=1
USER piledriving
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --start-period=60s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/health/')"]
ENTRYPOINT ["piledriving"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
