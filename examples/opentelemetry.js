import { BasicTracerProvider, BatchSpanProcessor, ConsoleSpanExporter } from '@opentelemetry/sdk-trace-base';
import { compile } from 'maskpipe';

const masker = compile(['Mira Vossberg'], { fields: ['authorization'], keepKeys: true, mask: 'label' });

// Ids and times are left alone, since a backend needs them as they are.
const withMaskedAttributes = (item) => ({ ...item, attributes: masker.maskValue(item.attributes) });
const maskSpan = (span) =>
  Object.assign(Object.create(span), {
    name: masker.mask(span.name),
    attributes: masker.maskValue(span.attributes),
    status: { ...span.status, message: masker.maskValue(span.status.message) },
    events: span.events.map((event) => ({ ...withMaskedAttributes(event), name: masker.mask(event.name) })),
    links: span.links.map(withMaskedAttributes),
  });

const masking = (exporter) => ({
  export: (spans, done) => exporter.export(spans.map(maskSpan), done),
  forceFlush: async () => exporter.forceFlush?.(),
  shutdown: () => exporter.shutdown(),
});

const provider = new BasicTracerProvider({
  spanProcessors: [new BatchSpanProcessor(masking(new ConsoleSpanExporter()))],
});

const span = provider.getTracer('shop').startSpan('find Mira Vossberg');
span.setAttribute('http.request.header.authorization', 'Bearer hunter2');
span.recordException(new Error('no account for Mira Vossberg'));
span.end();
await provider.shutdown();
