export { EndpointFrame as default } from "@/components/endpoints/endpoint-frame";
